//! What a contract asks of a type. A type that does not meet a need is a compile error.

use contracts_grammar::__private::hir::{Class, Expr, ExprKind, Literal};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;

use super::tokens::pairs;

/// The runtime's module `needs` has a type for each.
#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    Class(Class),
    Whole,
    Finite,
    FiniteItem,
    Letter,
    Axes,
    Rank(usize),
    LeastRank(usize),
    Length(usize),
    Known,
    KnownOrOptional,
    Flat,
    Reached,
    Comparable,
    Plain,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Strictness {
    /// A type that can never match is a compile error.
    Strict,
    /// Such a type just does not match, as under `|` and `!` and in `is_a!`.
    Lenient,
}

impl Need {
    /// What a value must be in order to compare with a literal or with arithmetic.
    pub fn beside(expr: &Expr) -> Need {
        match &expr.kind {
            ExprKind::Literal(Literal::Bool(_)) => Need::Class(Class::Bool),
            ExprKind::Literal(text) if text.letter().is_some() => Need::Letter,
            ExprKind::Literal(Literal::Text(_)) => Need::Class(Class::Str),
            ExprKind::Literal(Literal::Int(_) | Literal::Big(_) | Literal::Decimal { .. })
            | ExprKind::Variable(_)
            | ExprKind::Rust { .. }
            | ExprKind::Negate(_)
            | ExprKind::Chain { .. } => Need::Class(Class::Number),
        }
    }

    /// What is left of it where the clause may be false. Even there, the clause must not guess.
    pub fn under(self, strictness: Strictness) -> Option<Need> {
        if strictness == Strictness::Strict {
            return Some(self);
        }
        match self {
            Need::Rank(_) | Need::LeastRank(_) | Need::Length(_) => None,
            Need::Class(Class::None) => Some(Need::KnownOrOptional),
            Need::Class(_)
            | Need::Whole
            | Need::Finite
            | Need::FiniteItem
            | Need::Letter
            | Need::Axes => Some(Need::Known),
            Need::Known
            | Need::KnownOrOptional
            | Need::Flat
            | Need::Reached
            | Need::Comparable
            | Need::Plain => Some(self),
        }
    }

    /// The rank or the length that it asks for.
    pub fn count(self) -> Option<usize> {
        let (Need::Rank(count) | Need::LeastRank(count) | Need::Length(count)) = self else {
            return None;
        };
        Some(count)
    }

    pub fn to_type(self, span: Span) -> TokenStream {
        let name = match self {
            Need::Class(class) => class.name(),
            Need::Whole => "Whole",
            Need::Finite => "Finite",
            Need::FiniteItem => "FiniteItem",
            Need::Letter => "Letter",
            Need::Axes => "Axes",
            Need::Rank(_) => "Rank",
            Need::LeastRank(_) => "LeastRank",
            Need::Length(_) => "Length",
            Need::Known => "Known",
            Need::KnownOrOptional => "KnownOrOptional",
            Need::Flat => "Flat",
            Need::Reached => "Reached",
            Need::Comparable => "Comparable",
            Need::Plain => "Plain",
        };
        let name = Ident::new(name, span);
        match self.count().map(proc_macro2::Literal::usize_unsuffixed) {
            Some(count) => quote_spanned!(span=> __rt::needs::#name<#count>),
            None => quote_spanned!(span=> __rt::needs::#name),
        }
    }
}

/// All that is asked of one type.
#[derive(Default)]
pub struct Needs(Vec<Need>);

impl Needs {
    pub fn add(&mut self, need: Option<Need>) {
        if let Some(need) = need
            && !self.0.contains(&need)
        {
            self.0.push(need);
        }
    }

    pub fn asks_for_a_count(&self) -> bool {
        self.0.iter().any(|need| need.count().is_some())
    }

    /// The calls that end a probe: they find the lens, and refuse a type that falls short.
    pub fn finish_probe(&self, span: Span) -> TokenStream {
        let of_the_lens = self.0.iter().filter(|need| **need != Need::Flat);
        let types = pairs(span, of_the_lens.map(|need| need.to_type(span)).collect());
        if self.0.contains(&Need::Flat) {
            quote_spanned!(span=> .peel().follow().lens::<#types>().flatten().get().lens::<__rt::needs::Flat>())
        } else {
            quote_spanned!(span=> .peel().follow().lens::<#types>())
        }
    }
}
