//! What the spelling of a type says.

use proc_macro2::TokenStream;
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, PathArguments, Type};

const PRIMITIVES: [&str; 16] = [
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32",
    "u64", "u128", "usize",
];

const CONTAINERS: [&str; 7] = [
    "Vec",
    "Array1",
    "Array2",
    "Array3",
    "ArrayD",
    "ArrayView1",
    "ArrayView2",
];

/// A type without the brackets round it, be they visible or from a `$ty:ty`.
pub fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

/// Whether it is one of these words and no more.
pub fn is_named(ty: &Type, names: &[&str]) -> bool {
    let Type::Path(ty) = bare(ty) else {
        return false;
    };
    ty.path
        .get_ident()
        .is_some_and(|ident| names.contains(&ident.to_string().as_str()))
}

pub fn is_primitive(ty: &Type) -> bool {
    is_named(ty, &PRIMITIVES)
}

/// What a type's spelling says of how it is seen. That lets the expansion leave out some probes,
/// which cost build time, and changes no verdict.
#[derive(Clone, Copy, Default)]
pub struct Spelling {
    pub is_slice: bool,
    /// It is a primitive inside this many lists or arrays.
    depth: Option<usize>,
    /// One of those is known by its name alone, which may be the user's own.
    is_guess: bool,
}

impl Spelling {
    pub fn of(ty: &Type) -> Spelling {
        let around = |inner| {
            let inner = Spelling::of(inner);
            Spelling {
                is_slice: false,
                depth: inner.depth.map(|depth| depth + 1),
                ..inner
            }
        };
        match bare(ty) {
            Type::Reference(reference) => Spelling::of(&reference.elem),
            Type::Slice(slice) => Spelling {
                is_slice: true,
                ..around(&slice.elem)
            },
            _ if is_primitive(ty) => Spelling {
                depth: Some(0),
                ..Spelling::default()
            },
            _ => applied(ty, &CONTAINERS).map_or_else(Spelling::default, |(_, inner)| Spelling {
                is_guess: true,
                ..around(inner)
            }),
        }
    }

    pub fn of_items(self) -> Spelling {
        Spelling {
            is_slice: false,
            depth: self.depth.and_then(|depth| depth.checked_sub(1)),
            ..self
        }
    }

    pub fn is_primitive(self) -> bool {
        self.seems_primitive() && !self.is_guess
    }

    /// For where a wrong guess is a compile error.
    pub fn seems_primitive(self) -> bool {
        self.depth == Some(0)
    }

    /// Whether it is a `Value` that fixes no length.
    pub fn is_value(self) -> bool {
        self.is_slice || self.is_primitive()
    }
}

pub fn may_need_drop(ty: &Type) -> bool {
    !matches!(bare(ty), Type::Reference(_) | Type::Ptr(_)) && !is_primitive(ty)
}

/// Any other path may be an alias.
pub fn may_be_result(ty: &Type) -> bool {
    !matches!(
        bare(ty),
        Type::Reference(_) | Type::Tuple(_) | Type::Array(_)
    ) && !is_primitive(ty)
}

/// If `ty` is `Name<inner, …>` for one of the names: its path without the arguments, and `inner`.
pub fn applied<'a>(ty: &'a Type, names: &[&str]) -> Option<(TokenStream, &'a Type)> {
    let Type::Path(ty) = bare(ty) else {
        return None;
    };
    let last = ty
        .path
        .segments
        .last()
        .filter(|last| names.iter().any(|name| last.ident == name))?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else {
        return None;
    };
    let GenericArgument::Type(inner) = arguments.args.first()? else {
        return None;
    };
    let root = ty.path.leading_colon;
    let names = ty.path.segments.iter().map(|segment| &segment.ident);
    Some((quote!(#root #(#names)::*), bare(inner)))
}

/// The type with `_` for each `impl Trait` and `!`, as an expression can name it, and whether it had any.
pub fn inferred(ty: &Type) -> (Type, bool) {
    struct Blank(bool);

    impl VisitMut for Blank {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            match ty {
                Type::ImplTrait(_) => (*ty, self.0) = (Type::Verbatim(quote!(_)), true),
                _ => visit_mut::visit_type_mut(self, ty),
            }
        }
    }

    if let Type::Never(_) = bare(ty) {
        return (Type::Verbatim(quote!(_)), true);
    }
    let mut ty = ty.clone();
    let mut blank = Blank(false);
    blank.visit_type_mut(&mut ty);
    (ty, blank.0)
}

/// Whether it has a `&`, a lifetime or an `impl`, other than a `'static` one.
pub fn shows_a_borrow(ty: &Type) -> bool {
    struct Search(bool);

    impl VisitMut for Search {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            self.0 |= matches!(
                ty,
                Type::ImplTrait(_) | Type::Reference(syn::TypeReference { lifetime: None, .. })
            );
            visit_mut::visit_type_mut(self, ty);
        }

        fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
            self.0 |= lifetime.ident != "static";
        }
    }

    let mut search = Search(false);
    search.visit_type_mut(&mut ty.clone());
    search.0
}
