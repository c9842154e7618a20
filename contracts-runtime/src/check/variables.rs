//! The variables that contracts share. One that a single length or axis is sure to bind needs none
//! of this: it is a `usize`.

use crate::inspect::{Axes, Path, Sight};
use crate::number::{
    Comparator, Float, Number, Operand, Original, Quick, Scalar, UNBOUND, relate, seldom,
};
use crate::report::description::Name;
use crate::report::{Capture, Captured, Captures, Contents, Variables};
use crate::scan::Element;

/// A value and where it came from, in words. It is written once, unless a failed branch is undone.
#[derive(Clone, Copy)]
pub struct Variable<V>(Option<Binding<V>>);

#[derive(Clone, Copy)]
struct Binding<V> {
    value: V,
    origin: &'static str,
}

impl<V> Variable<V> {
    pub const UNBOUND: Self = Variable(None);

    #[inline]
    pub fn is_unbound(&self) -> bool {
        self.0.is_none()
    }

    #[inline]
    pub(super) fn get(&self) -> Option<&V> {
        self.0.as_ref().map(|binding| &binding.value)
    }

    /// Gives `true`, the verdict.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set(&mut self, value: V, origin: &'static str) -> bool {
        self.0 = Some(Binding { value, origin });
        true
    }

    #[inline]
    pub fn unbind_if(&mut self, was_unbound: bool) {
        if was_unbound {
            self.0 = None;
        }
    }
}

impl<V: Operand> Variable<V> {
    /// The value of a variable that a length or an axis has matched.
    #[inline]
    pub fn size(&self) -> usize {
        match self.number() {
            Number::Int(size) => size as usize,
            _ => unreachable!("a size that is sure to be bound"),
        }
    }

    /// As the argument of a named contract, which may bind it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn or_open(&self) -> Option<Number> {
        self.get().map(V::number)
    }
}

impl Variable<usize> {
    #[inline]
    pub fn widened(self) -> Variable<Number> {
        Variable(self.0.map(|Binding { value, origin }| Binding {
            value: Number::of(value),
            origin,
        }))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bind_size(&mut self, size: usize, origin: &'static str) -> bool {
        match self.get() {
            Some(&bound) => bound == size,
            None => {
                // In a loop, only the first element binds it.
                seldom();
                self.set(size, origin)
            }
        }
    }

    /// The same, where no other place binds it. Every turn of a loop then leaves it bound in the same
    /// way, from which the optimiser sees that it need only ask in the first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bind_size_here(&mut self, size: usize, origin: &'static str) -> bool {
        let bound = self.get().copied().unwrap_or(size);
        self.set(bound, origin) && bound == size
    }
}

impl Variable<Number> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bind_size(&mut self, size: usize, origin: &'static str) -> bool {
        self.adopt(Some(Number::of(size)), origin)
    }

    /// On any value: binds it if it is an integer, or compares with it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bind<T: ?Sized, P: Path<T>, C>(
        &mut self,
        sight: Sight<T, P, C>,
        value: &T,
        origin: &'static str,
    ) -> bool {
        if let Some(bound) = self.get() {
            return Sight::<T, P, C>::compare(value, Comparator::Eq, bound);
        }
        let number = sight.scalar(value).number();
        number.is_integer() && self.set(number, origin)
    }

    /// Takes an integer, if there is one, such as what a named contract bound to a size parameter.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn adopt(&mut self, integer: Option<Number>, origin: &'static str) -> bool {
        match (self.get(), integer) {
            (_, None) => true,
            (Some(bound), Some(integer)) => relate(integer, Comparator::Eq, bound),
            (None, Some(integer)) => self.set(integer, origin),
        }
    }

    /// Binds the variable so that `line` gives `size`, or checks that it does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn solve<Size: Operand>(
        &mut self,
        size: usize,
        origin: &'static str,
        line: impl Fn(Number) -> Size,
    ) -> bool {
        if let Some(&bound) = self.get() {
            return relate(size, Comparator::Eq, line(bound));
        }
        let start = line(Number::Int(0)).quick();
        let solution = match start.solve(line(Number::Int(1)).quick(), size) {
            Some(solution) => solution,
            None => Number::solve(
                size,
                #[inline(always)]
                |unknown| line(unknown).exact().number(),
            ),
        };
        solution.is_some_and(|solution| !solution.is_integer() || self.set(solution, origin))
    }

    /// A size of the function, for the statements in its body.
    #[inline]
    pub fn of(size: Option<impl Operand>, origin: &'static str) -> Self {
        Variable(size.map(|size| Binding {
            value: size.number(),
            origin,
        }))
    }

    /// A size parameter of a named contract.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn argument(size: Option<Number>) -> Self {
        Variable(size.map(|size| Binding {
            value: size,
            origin: "its argument",
        }))
    }

    /// Any other size of a named contract, which its user may have bound.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn inherit(scope: &impl Scope, name: &str) -> Self {
        match scope.find(name) {
            Some(Captured {
                contents: Contents::Scalar(value),
                origin: Some(origin),
            }) => Variable(Some(Binding {
                value: value.number(),
                origin,
            })),
            _ => Self::UNBOUND,
        }
    }
}

impl Variable<Axes<'_>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn inherit(scope: &impl Scope, name: &str) -> Self {
        match scope.find(name) {
            Some(Captured {
                contents: Contents::Axes(axes),
                origin: Some(origin),
            }) => Variable(Some(Binding {
                value: Axes::from_slice(axes),
                origin,
            })),
            _ => Self::UNBOUND,
        }
    }
}

impl<V: Operand> Operand for Variable<V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(&self) -> Scalar<'_> {
        match self.get() {
            Some(value) => value.scalar(),
            None => Scalar::Number(UNBOUND),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn quick(&self) -> Quick {
        match self.get() {
            Some(value) => value.quick(),
            None => Quick::Undefined,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn original(&self) -> Option<Original<'_>> {
        self.get()?.original()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits_int(&self, left: i128, comparator: Comparator) -> bool {
        self.get()
            .is_some_and(|value| value.admits_int(left, comparator))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits_float(&self, left: Float, comparator: Comparator) -> bool {
        self.get()
            .is_some_and(|value| value.admits_float(left, comparator))
    }
}

impl Capture for Number {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn captured(&self) -> Option<Captured<'_>> {
        Some(Captured::scalar(self.scalar()))
    }
}

impl Capture for Axes<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn captured(&self) -> Option<Captured<'_>> {
        Some(Captured::axes(self))
    }
}

impl<V: Capture> Capture for Variable<V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn captured(&self) -> Option<Captured<'_>> {
        let Binding { value, origin } = self.0.as_ref()?;
        Some(Captured {
            origin: Some(origin),
            ..value.captured()?
        })
    }
}

/// The upper-case variables that a named contract can see.
pub trait Scope {
    fn find(&self, name: &str) -> Option<Captured<'_>>;

    /// A copy, since a reference would keep the variables in memory on the passing path.
    fn for_a_report(&self) -> impl Scope
    where
        Self: Sized;
}

impl Scope for () {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&self, _: &str) -> Option<Captured<'_>> {
        None
    }

    #[inline]
    fn for_a_report(&self) -> impl Scope {}
}

impl<S: Scope> Scope for &S {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&self, name: &str) -> Option<Captured<'_>> {
        S::find(self, name)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn for_a_report(&self) -> impl Scope {
        S::for_a_report(self)
    }
}

/// The variables of one contract, and the scope in which that was used. It is behind `dyn` so that
/// a contract which uses itself makes no new type at each level.
pub struct Frame<'a, C> {
    pub names: &'static [Name],
    pub values: C,
    pub outer: &'a dyn Scope,
}

impl<C: Captures> Scope for Frame<'_, C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&self, name: &str) -> Option<Captured<'_>> {
        let mut index = 0;
        while index < C::LEN {
            if self.names[index].text() == name {
                return self.values.at(index, &self.names[index]);
            }
            index += 1;
        }
        self.outer.find(name)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn for_a_report(&self) -> impl Scope {
        Frame {
            names: self.names,
            values: self.values.copies(),
            outer: self.outer,
        }
    }
}
