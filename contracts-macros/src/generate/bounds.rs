//! A named contract for any type is generic and cannot probe. Its needs become `where` clauses on
//! the tree `__R` that its user hands it.

use contracts_grammar::__private::hir::Call;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;

use super::needs::{Need, Strictness};
use super::probes::Position;

#[derive(Default)]
pub struct Bounds {
    /// What it needs in order to give a verdict.
    pub to_check: Vec<TokenStream>,
    /// What it needs in order to ever hold.
    pub to_hold: Vec<TokenStream>,
    pub imports: Vec<Import>,
}

/// Another name that the contract uses.
pub struct Import {
    pub path: String,
    pub argument_count: usize,
    pub alias: Ident,
}

/// A part of the value, in generic code.
pub struct GenericPart {
    pub position: Position,
    pub tree: TokenStream,
}

impl GenericPart {
    /// Only the count of the whole value is probed where the name is used.
    fn count(&self, span: Span) -> TokenStream {
        if self.position.is_first() {
            quote_spanned!(span=> __Count)
        } else {
            quote_spanned!(span=> ())
        }
    }
}

impl Bounds {
    pub fn require(&mut self, part: &GenericPart, need: Need, strictness: Strictness, span: Span) {
        let tree = &part.tree;
        let bound = |need: Need, count: TokenStream| {
            let need = need.to_type(span);
            quote_spanned!(span=> #need: __rt::needs::Need<__rt::Target<#tree>, __rt::Kind<#tree>, __rt::Optional<#tree>, #count>)
        };
        if let Some(least) = need.under(Strictness::Lenient) {
            self.to_check.push(bound(least, quote_spanned!(span=> ())));
        }
        if strictness == Strictness::Strict {
            self.to_hold.push(bound(need, part.count(span)));
        }
    }

    /// `capability` is a trait of the runtime, which the operators of the part's type must have.
    pub fn require_operators(&mut self, part: &GenericPart, capability: &str, span: Span) {
        let tree = &part.tree;
        let capability = Ident::new(capability, span);
        self.to_check.push(
            quote_spanned!(span=> __rt::OperatorsOf<#tree>: __rt::#capability<__rt::Target<#tree>>),
        );
    }

    /// Notes the use of another name, and gives the type that stands for it.
    pub fn use_name(
        &mut self,
        part: &GenericPart,
        call: &Call,
        strictness: Strictness,
        span: Span,
    ) -> Ident {
        let alias = self.import(call, span);
        let tree = &part.tree;
        self.to_check
            .push(quote_spanned!(span=> #alias: __rt::Holds<#tree, __Reach>));
        if strictness == Strictness::Strict {
            let count = part.count(span);
            self.to_hold.push(quote_spanned!(span=> #alias: __rt::Fits<__rt::Target<#tree>, #tree, __Reach, #count>));
        }
        alias
    }

    fn import(&mut self, call: &Call, span: Span) -> Ident {
        let argument_count = call.arguments.len();
        let is_the_same = |import: &&Import| {
            import.path == call.path.code && import.argument_count == argument_count
        };
        if let Some(import) = self.imports.iter().find(is_the_same) {
            return import.alias.clone();
        }
        let alias = Ident::new(&format!("__Name{}", self.imports.len()), span);
        self.imports.push(Import {
            path: call.path.code.clone(),
            argument_count,
            alias: alias.clone(),
        });
        alias
    }
}
