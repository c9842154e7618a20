//! Choosing by the traits that a type has, where the macro's output is compiled.
//!
//! A ladder is a chain of empty types, each of which derefs to the next. These are its rungs.
//! Several rungs have a method of one name under different bounds, and a call takes the first
//! whose bounds are met.

/// Declares a ladder: its parameters, and its rungs in the order in which they are tried. A rung
/// becomes the ladder's first parameter.
macro_rules! ladder {
    ($(#[$doc:meta])* $name:ident<$($parameter:ident),*> { $($(#[$rung_doc:meta])* $rung:ident),+ $(,)? }) => {
        $($(#[$rung_doc])* pub enum $rung {})+

        $crate::inspect::ladder! { $(#[$doc])* $name<$($parameter),*> of $($rung),+ }
    };
    // For rungs whose types are declared elsewhere.
    ($(#[$doc:meta])* $name:ident<$($parameter:ident),*> of $($rung:ty),+ $(,)?) => {
        $(#[$doc])*
        pub struct $name<Rung, $($parameter: ?Sized),*>(::core::marker::PhantomData<fn(Rung, $(&$parameter),*)>);

        impl<Rung, $($parameter: ?Sized),*> $name<Rung, $($parameter),*> {
            pub const NEW: Self = $name(::core::marker::PhantomData);
        }

        // So methods can take `self`, which rustc tries first.
        impl<Rung, $($parameter: ?Sized),*> Copy for $name<Rung, $($parameter),*> {}

        impl<Rung, $($parameter: ?Sized),*> Clone for $name<Rung, $($parameter),*> {
            fn clone(&self) -> Self {
                *self
            }
        }

        $crate::inspect::ladder!(@link $name [$($parameter)*] $($rung),+);
    };
    (@link $name:ident [$($parameter:ident)*] $first:ty, $second:ty $(, $rest:ty)*) => {
        impl<$($parameter: ?Sized),*> ::core::ops::Deref for $name<$first, $($parameter),*> {
            type Target = $name<$second, $($parameter),*>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &$name::NEW
            }
        }

        $crate::inspect::ladder!(@link $name [$($parameter)*] $second $(, $rest)*);
    };
    (@link $name:ident $parameters:tt $last:ty) => {};
}

pub(crate) use ladder;
