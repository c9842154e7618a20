//! The forms about Rust types: `$Type`, `isinstance` and `type`.

use contracts_grammar::__private::ast::{Contract, Rust};
use proc_macro2::{Ident, Span, TokenStream};
use syn::visit_mut::{self, VisitMut};

use super::positions::Need;
use super::{Generator, Subject};
use crate::fragment;
use crate::types::applied;

impl Generator<'_> {
    pub(super) fn instance(
        &mut self,
        whole: &Contract,
        wanted: &Rust,
        subject: &Subject,
    ) -> TokenStream {
        let Subject { value, sight, .. } = subject;
        let tokens = self.rust(wanted);
        self.need_identity(subject);
        let holds = match syn::parse2(tokens.clone()) {
            Ok(open) if fragment::is_open(wanted) => self.open_instance(open, subject),
            _ => {
                let is_refusable = subject.is_strict && self.generic_tree(subject).is_none();
                let refusal =
                    is_refusable.then(|| emit!(self, #sight.instance_of::<#tokens>().require();));
                self.after(
                    refusal.unwrap_or_default(),
                    emit!(self, #sight.is_instance::<#tokens>(#value)),
                )
            }
        };
        self.or_fault(subject, holds, whole.span, "WrongType")
    }

    /// The way through its wrappers will do, whatever is at the end.
    fn need_identity(&mut self, subject: &Subject) {
        match self.generic_tree(subject) {
            Some(_) => self.need(subject, Need::Reached),
            None => _ = self.look(subject),
        }
    }

    /// Only an `impl` can match a type against a pattern. An inherent one wins over the trait's.
    fn open_instance(&mut self, mut wanted: syn::Type, subject: &Subject) -> TokenStream {
        let mut blanks = Blanks {
            span: self.span,
            parameters: Vec::new(),
            may_be_unsized: false,
        };
        blanks.visit_type_mut(&mut wanted);
        let parameters = blanks.parameters;
        let Subject { value, sight, .. } = subject;
        let declared = self.handed(&Subject {
            is_beside_none: false,
            ..subject.clone()
        });
        let inside = emit!(self, __rt::strip(__rt::Everything, #value).reach(#value));
        let answers = emit!(self, (__Is(__rt::type_of(#declared)).answer(), __Is(__rt::type_of(#inside)).answer()));
        let require = self.ident(if subject.is_strict {
            "require_open_instance"
        } else {
            "require_sure_answer"
        });
        emit!(self, ({
            struct __Is<T: ?__rt::Sized>(__rt::PhantomData<T>);
            impl<#(#parameters),*> __Is<#wanted> {
                fn answer(self) -> __rt::Yes { __rt::Yes }
            }
            trait __Otherwise {
                fn answer(&self) -> __rt::No { __rt::No }
            }
            impl<T: ?__rt::Sized> __Otherwise for __Is<T> {}
            #sight.is_open_instance(#value, #sight.#require(#answers))
        }))
    }

    pub(super) fn type_of(&mut self, inner: &Contract, subject: &Subject) -> TokenStream {
        if self.generic_tree(subject).is_some() {
            self.need(subject, Need::Reached);
        }
        let Subject { value, sight, .. } = subject;
        let ty = self.derived(subject, "the type");
        let holds = self.on_value(inner, &ty, &emit!(self, &#sight.type_of(#value)));
        self.or_within(subject, holds, emit!(self, Type))
    }
}

/// The types of the standard library whose first argument may be unsized.
const POINTERS: [&str; 11] = [
    "Arc",
    "Box",
    "Cell",
    "Mutex",
    "MutexGuard",
    "NonNull",
    "PhantomData",
    "Rc",
    "RefCell",
    "RwLock",
    "Weak",
];

/// Replaces each `_` in a type by a new generic parameter.
struct Blanks {
    span: Span,
    parameters: Vec<TokenStream>,
    may_be_unsized: bool,
}

impl Blanks {
    fn next(&self) -> Ident {
        Ident::new(&format!("__Blank{}", self.parameters.len()), self.span)
    }
}

impl VisitMut for Blanks {
    fn visit_type_mut(&mut self, ty: &mut syn::Type) {
        let is_pointer = matches!(ty, syn::Type::Reference(_) | syn::Type::Ptr(_))
            || applied(ty, &POINTERS).is_some();
        let may_be_unsized = std::mem::replace(&mut self.may_be_unsized, is_pointer);
        if !matches!(ty, syn::Type::Infer(_)) {
            return visit_mut::visit_type_mut(self, ty);
        }
        let name = self.next();
        self.parameters.push(if may_be_unsized {
            emit!(self, #name: ?__rt::Sized)
        } else {
            emit!(self, #name)
        });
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
