//! How `#[contract]` and the `assert_contract!`s in its body share their sizes.
//!
//! The attribute cannot expand such a call itself, since the name may be that of a macro of the
//! user's own. So it declares the sizes before the call, and puts a mark among the arguments. The
//! mark is an empty invisible group, which other macros pass over.

use contracts_grammar::__private::hir::{Kind, Node, Sort};
use contracts_grammar::__private::resolve::{Declaration, Surroundings};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

/// What the attribute tells a statement.
#[derive(Clone, Copy)]
pub struct Mark {
    /// The hygiene of the attribute's locals.
    pub span: Span,
    /// Some statement has `else` or `fallible`, and so needs the sizes even under `contracts_off`.
    pub must_bind: bool,
}

impl Mark {
    pub fn to_tokens(self) -> TokenStream {
        let mut group = Group::new(Delimiter::None, TokenStream::new());
        group.set_span(self.span);
        let count = if self.must_bind { 2 } else { 1 };
        std::iter::repeat_n(TokenTree::from(group), count).collect()
    }

    /// Gives the mark at the start of a statement's arguments, and the arguments without it.
    pub fn take(arguments: TokenStream) -> (Option<Mark>, TokenStream) {
        let is_mark = |token: &TokenTree| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::None && group.stream().is_empty());
        let mut tokens = arguments.into_iter().peekable();
        let mark = tokens.next_if(is_mark).map(|first| Mark {
            span: first.span(),
            must_bind: tokens.next_if(is_mark).is_some(),
        });
        (mark, tokens.collect())
    }
}

/// The variable from which a marked statement takes a size, and into which it puts the size back.
pub fn lent_size(name: &str, span: Span) -> Ident {
    Ident::new(&format!("__size_{name}_that_nothing_has_bound"), span)
}

/// All the sizes so far, for the named contracts in a marked statement.
pub fn lent_scope(span: Span) -> Ident {
    Ident::new("__sizes_so_far", span)
}

/// The attribute declares a unit struct of this name, and a statement without a mark a local. A
/// statement that the attribute did not see is thus refused, and does not bind the size afresh.
pub fn tripwire(name: &str, span: Span) -> Ident {
    Ident::new(
        &format!("__size_{name}_cannot_reach_a_statement_that_is_renamed_or_written_by_a_macro"),
        span,
    )
}

/// What a marked statement knows of the code round it: that it may have bound any size.
pub fn surroundings(contracts: &[Node]) -> Surroundings {
    // A capitalised word that stands alone may be a name, but one in arithmetic is a size.
    let mut sizes: Vec<String> = Vec::new();
    for contract in contracts {
        contract.walk(&mut |node| {
            if matches!(node.kind, Kind::Compare { .. } | Kind::Relate { .. }) {
                let variables = node
                    .kind
                    .expressions()
                    .into_iter()
                    .flat_map(|expr| expr.variables());
                sizes.extend(
                    variables
                        .filter(|used| used.sort == Sort::Size)
                        .map(|used| used.name.clone()),
                );
            }
        });
    }
    sizes.sort_unstable();
    sizes.dedup();
    Surroundings {
        size_parameters: Some(sizes),
        ..Surroundings::default()
    }
}

/// The variables that outlast a statement.
pub fn sizes_among(variables: &[Declaration]) -> impl Iterator<Item = &Declaration> {
    variables
        .iter()
        .filter(|declared| declared.sort != Sort::Value)
}
