//! The forms about Rust types: `$Type`, `isinstance` and `type`.

use contracts_grammar::__private::ast::{Contract, Rust};
use proc_macro2::{Ident, Span, TokenStream};
use syn::visit_mut::{self, VisitMut};

use super::generic::Need;
use super::{Generator, Subject, site};
use crate::fragment;

impl<'a> Generator<'a> {
    pub(super) fn instance(&mut self, whole: &Contract, wanted: &Rust, subject: &Subject) -> TokenStream {
        let (view, site, tokens) = (&subject.view, site(whole.span), self.rust(wanted));
        self.need(subject, Need::Identity);
        if let (true, Ok(open)) = (fragment::is_open(wanted), syn::parse2(tokens.clone())) {
            return self.open_instance(whole, open, subject);
        }
        let is_refusable = subject.is_strict && subject.position.is_none();
        let refusal = is_refusable.then(|| emit!(self, #view.instance_of::<#tokens>().require();));
        emit!(self, ({ #refusal #view.is_instance::<#tokens>(__t, #site) }))
    }

    /// Only an `impl` can match a type against a pattern. An inherent one wins over the trait's.
    fn open_instance(&mut self, whole: &Contract, mut wanted: syn::Type, subject: &Subject) -> TokenStream {
        let mut blanks = Blanks { span: self.span, parameters: Vec::new(), is_behind_pointer: false };
        blanks.visit_type_mut(&mut wanted);
        let (parameters, view, site) = (blanks.parameters, &subject.view, site(whole.span));
        let answers = emit!(self, (
            __Is(__rt::type_of(__rt::strip(__rt::References, #view.value()).reach(#view.value()))).answer(),
            __Is(__rt::type_of(__rt::strip(__rt::Everything, #view.value()).reach(#view.value()))).answer(),
        ));
        let require = self.ident(if subject.is_strict { "require_open_instance" } else { "require_sure_answer" });
        emit!(self, ({
            struct __Is<T: ?__rt::Sized>(__rt::PhantomData<__rt::Of<T>>);
            impl<#(#parameters),*> __Is<#wanted> {
                fn answer(self) -> __rt::Yes { __rt::Yes }
            }
            trait __Otherwise {
                fn answer(&self) -> __rt::No { __rt::No }
            }
            impl<T: ?__rt::Sized> __Otherwise for __Is<T> {}
            #view.is_open_instance(__t, #site, #view.#require(#answers))
        }))
    }

    pub(super) fn type_of(&mut self, inner: &'a Contract, subject: &Subject) -> TokenStream {
        self.need(subject, Need::Identity);
        let (view, part) = (&subject.view, self.part(subject, format!("the type of {}", subject.origin)));
        let check = self.on_value(inner, &part);
        emit!(self, ({ let __value = &#view.type_of(); (#check) || #view.within(__t, __rt::Step::Type) }))
    }
}

/// Replaces each `_` in a type by a new generic parameter.
struct Blanks {
    span: Span,
    parameters: Vec<TokenStream>,
    is_behind_pointer: bool,
}

impl Blanks {
    fn next(&self) -> Ident {
        Ident::new(&format!("__Blank{}", self.parameters.len()), self.span)
    }
}

impl VisitMut for Blanks {
    fn visit_type_mut(&mut self, ty: &mut syn::Type) {
        let is_behind_pointer = std::mem::replace(&mut self.is_behind_pointer, matches!(ty, syn::Type::Reference(_)));
        if !matches!(ty, syn::Type::Infer(_)) {
            return visit_mut::visit_type_mut(self, ty);
        }
        let name = self.next();
        self.parameters.push(if is_behind_pointer { emit!(self, #name: ?__rt::Sized) } else { emit!(self, #name) });
        *ty = syn::Type::Verbatim(emit!(self, #name));
    }

    fn visit_expr_mut(&mut self, length: &mut syn::Expr) {
        if matches!(length, syn::Expr::Infer(_)) {
            let name = self.next();
            self.parameters.push(emit!(self, const #name: __rt::usize));
            *length = syn::Expr::Verbatim(emit!(self, #name));
        }
    }
}
