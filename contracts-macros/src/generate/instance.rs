//! `$Type` and `isinstance(Type)`

use contracts_grammar::__private::hir::{Node, Rust};
use proc_macro2::{Ident, Span, TokenStream};
use syn::visit_mut::{self, VisitMut};

use super::call::stripped;
use super::needs::{Need, Strictness};
use super::subject::Subject;
use super::writer::Writer;
use crate::fragment;
use crate::types::applied;

pub fn instance(
    writer: &mut Writer<'_>,
    node: &Node,
    wanted: &Rust,
    subject: &Subject,
) -> TokenStream {
    let Subject { value, sight, .. } = subject;
    let strictness = subject.strictness_at(node);
    let is_generic = writer.is_generic(subject);
    // The way through its wrappers will do, whatever is at the end.
    if is_generic {
        writer.need(subject, Need::Reached, strictness);
    } else {
        writer.look_at(subject);
    }
    let ty = writer.rust(wanted);
    let holds = match syn::parse2(ty.clone()) {
        Ok(open) if fragment::is_open(wanted) => open_instance(writer, open, subject, strictness),
        _ if strictness == Strictness::Strict && !is_generic => {
            emit!(writer, ({ #sight.instance_of::<#ty>().require(); #sight.is_instance::<#ty>(#value) }))
        }
        _ => emit!(writer, #sight.is_instance::<#ty>(#value)),
    };
    writer.or_fault(subject, holds, node.span, "WrongType")
}

/// Only an `impl` can match a type against a pattern such as `Vec<_>`. An inherent one wins over
/// the trait's.
fn open_instance(
    writer: &Writer<'_>,
    mut wanted: syn::Type,
    subject: &Subject,
    strictness: Strictness,
) -> TokenStream {
    /// The type as declared, and what is inside each of the wrappers that a probe opens.
    const LEVELS: usize = 6;

    let sight = &subject.sight;
    let mut blanks = Blanks {
        span: writer.span,
        parameters: Vec::new(),
        may_be_unsized: false,
    };
    blanks.visit_type_mut(&mut wanted);
    let parameters = blanks.parameters;
    let declared = stripped(writer, subject, "References");
    let step = emit! {writer,
        let __level = __level.next(__Is(__rt::type_of(__level.value)).answer(), __level.opener().get());
    };
    let steps = vec![step; LEVELS];
    let require = writer.ident(match strictness {
        Strictness::Strict => "require_open_instance",
        Strictness::Lenient => "require_sure_answer",
    });
    emit!(writer, ({
            struct __Is<T: ?__rt::Sized>(__rt::PhantomData<T>);
            impl<#(#parameters),*> __Is<#wanted> {
                fn answer(self) -> __rt::Yes { __rt::Yes }
            }
            trait __Otherwise {
                fn answer(&self) -> __rt::No { __rt::No }
            }
            impl<T: ?__rt::Sized> __Otherwise for __Is<T> {}
            let __level = __rt::Level::new(#declared);
            #(#steps)*
            #sight.#require(__level)
    }))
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
    fn next_name(&self) -> Ident {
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
        let name = self.next_name();
        self.parameters.push(if may_be_unsized {
            emit!(self, #name: ?__rt::Sized)
        } else {
            emit!(self, #name)
        });
        *ty = syn::Type::Verbatim(emit!(self, #name));
    }

    fn visit_expr_mut(&mut self, length: &mut syn::Expr) {
        if matches!(length, syn::Expr::Infer(_)) {
            let name = self.next_name();
            self.parameters.push(emit!(self, const #name: __rt::usize));
            *length = syn::Expr::Verbatim(emit!(self, #name));
        }
    }
}
