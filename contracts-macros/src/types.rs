//! What the syntax of a type says. A name may be an alias, so none decides how a value is seen.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, Lifetime, PathArguments, Type};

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

/// Any path may be an alias, so only syntax that no name can change says "no".
pub fn may_need_drop(ty: &Type) -> bool {
    !matches!(bare(ty), Type::Reference(_) | Type::Ptr(_))
}

/// As for [`may_need_drop`], a name says nothing.
pub fn may_be_result(ty: &Type) -> bool {
    !matches!(
        bare(ty),
        Type::Reference(_) | Type::Tuple(_) | Type::Array(_)
    )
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
                // A macro may write an `impl Trait`.
                Type::ImplTrait(_) | Type::Macro(_) => {
                    *ty = Type::Verbatim(quote!(_));
                    self.0 = true;
                }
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

/// The type with `name` for each lifetime that it leaves out.
pub fn with_lifetime(ty: &Type, name: &str) -> Type {
    struct Naming(Lifetime);

    impl VisitMut for Naming {
        fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
            reference.lifetime.get_or_insert_with(|| self.0.clone());
            visit_mut::visit_type_reference_mut(self, reference);
        }

        fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
            if lifetime.ident == "_" {
                *lifetime = self.0.clone();
            }
        }
    }

    let mut ty = ty.clone();
    Naming(Lifetime::new(name, Span::mixed_site())).visit_type_mut(&mut ty);
    ty
}

/// The type with `'_` for each lifetime, so that it stands for itself with any lifetimes.
pub fn with_any_lifetimes(ty: &Type) -> Type {
    struct Elide;

    impl VisitMut for Elide {
        fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
            *lifetime = Lifetime::new("'_", Span::mixed_site());
        }

        // In a signature, `'_` would mean "for all lifetimes".
        fn visit_type_fn_ptr_mut(&mut self, _: &mut syn::TypeFnPtr) {}
        fn visit_trait_bound_mut(&mut self, _: &mut syn::TraitBound) {}
    }

    let mut ty = ty.clone();
    Elide.visit_type_mut(&mut ty);
    ty
}
