//! What the type words in a contract on elements say of their type. An array's dtype is checked by
//! this even if it has no elements.

use contracts_grammar::__private::hir::{Class, Kind, Node};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

use super::tokens::{balanced, class_path};

/// The classes outside which a contract cannot hold.
pub struct Classes {
    pub set: ClassSet,
    /// It holds for all inside them.
    pub is_exact: bool,
}

pub enum ClassSet {
    One(Class),
    /// An expression that asks a named contract.
    OfName(TokenStream),
    Intersection(Box<ClassSet>, Box<ClassSet>),
    Union(Box<ClassSet>, Box<ClassSet>),
}

/// `of_name` gives the classes of a call, where those are known.
pub fn classes_of(node: &Node, of_name: &dyn Fn(&Node) -> Option<TokenStream>) -> Option<Classes> {
    match &node.kind {
        Kind::Type(class) => Some(Classes {
            set: ClassSet::One(*class),
            is_exact: true,
        }),
        Kind::Call(_) => Some(Classes {
            set: ClassSet::OfName(of_name(node)?),
            is_exact: false,
        }),
        Kind::Described { inner, .. } | Kind::Isolated(inner) => classes_of(inner, of_name),
        Kind::All(clauses) => {
            let known: Vec<Classes> = clauses
                .iter()
                .filter_map(|clause| classes_of(clause, of_name))
                .collect();
            let are_all_known = known.len() == clauses.len();
            let joined = join(known, ClassSet::Intersection)?;
            Some(Classes {
                is_exact: joined.is_exact && are_all_known,
                ..joined
            })
        }
        Kind::Any(branches) => {
            let each = branches.iter().map(|branch| classes_of(branch, of_name));
            join(each.collect::<Option<_>>()?, ClassSet::Union)
        }
        Kind::Optional(inner) => {
            let none = Classes {
                set: ClassSet::One(Class::None),
                is_exact: true,
            };
            join(vec![none, classes_of(inner, of_name)?], ClassSet::Union)
        }
        Kind::Anything
        | Kind::Nothing
        | Kind::Finite
        | Kind::Not(_)
        | Kind::Compare { .. }
        | Kind::Relate { .. }
        | Kind::Bind(_)
        | Kind::Solve { .. }
        | Kind::Container(_)
        | Kind::ItemsAre(_)
        | Kind::Shape(_)
        | Kind::Each { .. }
        | Kind::Fields(_)
        | Kind::Entries { .. }
        | Kind::Part { .. }
        | Kind::AsAxes(_)
        | Kind::Instance(_)
        | Kind::Matching(_)
        | Kind::Satisfying(_)
        | Kind::Function { .. } => None,
    }
}

fn join(
    parts: Vec<Classes>,
    operation: fn(Box<ClassSet>, Box<ClassSet>) -> ClassSet,
) -> Option<Classes> {
    balanced(parts, &|left, right| Classes {
        is_exact: left.is_exact && right.is_exact,
        set: operation(Box::new(left.set), Box::new(right.set)),
    })
}

impl ClassSet {
    pub fn to_tokens(&self, span: Span) -> TokenStream {
        match self {
            ClassSet::One(class) => class_path(span, *class),
            ClassSet::OfName(tokens) => tokens.clone(),
            ClassSet::Intersection(left, right) => {
                let [left, right] = [left, right].map(|side| side.to_tokens(span));
                quote_spanned!(span=> #left.and(#right))
            }
            ClassSet::Union(left, right) => {
                let [left, right] = [left, right].map(|side| side.to_tokens(span));
                quote_spanned!(span=> #left.or(#right))
            }
        }
    }
}

/// What to point at if an array's elements are of the wrong type: the clause with a type word, if
/// there is just one.
pub fn type_clause(elements: &Node) -> &Node {
    let Kind::All(clauses) = &elements.kind else {
        return elements;
    };
    let has_type_word =
        |clause: &&Node| clause.contains(&|node| matches!(node.kind, Kind::Type(_)));
    let typed: Vec<&Node> = clauses.iter().filter(has_type_word).collect();
    if let [only] = typed[..] {
        only
    } else {
        elements
    }
}
