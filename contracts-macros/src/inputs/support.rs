//! The Rust code that a recipe has beside its specs, to answer the runtime's questions.

use contracts_grammar::__private::hir::{Kind, Node};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;

use super::entries::Entries;
use crate::fragment::hygienic;

#[derive(Default)]
pub struct Support {
    /// Declarations for before the specs.
    pub slots: TokenStream,
    /// The arms of a `match` on the runtime's `Question`.
    pub answers: TokenStream,
    question_count: usize,
}

impl Support {
    /// Adds the code that answers a new question, and gives the number of that.
    pub fn answer(&mut self, variant: &str, body: &TokenStream) -> usize {
        let span = hygienic(Span::call_site());
        self.question_count += 1;
        let number = self.question_count;
        let variant = Ident::new(variant, span);
        self.answers
            .extend(quote_spanned!(span=> __rt::inputs::Question::#variant(#number) => { #body }));
        number
    }

    /// A question for the sizes of a place in an input, and of its elements down to a `depth`.
    pub fn outline(
        &mut self,
        entries: &Entries,
        index: usize,
        place: &TokenStream,
        depth: usize,
    ) -> usize {
        let span = hygienic(Span::call_site());
        let mut read = entries.read_by(&place.to_string());
        read.retain(|other| *other != index);
        let inputs = entries.declare(read.into_iter().chain([index]));
        let root = &entries.parameters[index].ident;
        let place = entries.resolve(place.clone());

        let finish = quote_spanned!(span=> .peel().follow().lens::<()>());
        let mut tree = quote_spanned!(span=> __sight);
        for _ in 0..depth {
            tree = quote_spanned!(span=> __rt::Items(__sight, { let __sight = __sight.items() #finish; #tree }));
        }
        self.answer(
            "Outline",
            &quote_spanned! {span=>
                #inputs
                let __outline = match &#root #place {
                    __value => {
                        let __sight = __rt::probe(__value) #finish;
                        __rt::inputs::outline(#tree, __value)
                    }
                };
                __rt::Some(__outline)
            },
        )
    }
}

/// How many levels of elements a contract looks into.
pub fn depth(node: &Node) -> usize {
    let looks_inside = matches!(
        node.kind,
        Kind::Each { .. } | Kind::Fields(_) | Kind::AsAxes(_) | Kind::Call(_)
    );
    let inner = node.kind.children().into_iter().map(depth).max();
    usize::from(looks_inside) + inner.unwrap_or(0)
}
