//! A contract on one number or the like, as a `Test` of the runtime, which a kernel can scan for.

use contracts_grammar::__private::hir::{Call, Class, Comparator, Expr, Kind, Node};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;

use super::needs::{Need, Strictness};
use super::operand::operand;
use super::probes::Edge;
use super::subject::Subject;
use super::tokens::{balanced, class_path};
use super::writer::Writer;

/// A scan makes every comparison for every element, so past this many it gains nothing.
const MOST_LEAVES: usize = 32;

/// Whether a test gives the verdict on any value.
pub fn can_decide(node: &Node) -> bool {
    can_scan(node) && node.properties.test.is_some_and(|test| test.decides)
}

/// Whether a test can show that primitives pass.
pub fn can_scan(node: &Node) -> bool {
    node.properties
        .test
        .is_some_and(|test| test.leaves <= MOST_LEAVES)
}

/// How the runtime's tests are put together.
pub enum Test {
    Class(Class),
    /// One that comes to an interval, such as `>0` or `finite`.
    Range(TokenStream),
    Equal(TokenStream),
    NotEqual(TokenStream),
    Predicate(KnownPredicate, TokenStream),
    /// That of a named contract, whose type only the compiler knows.
    OfName(TokenStream),
    Not(Box<Test>),
    /// Two ranges, which make one interval.
    Within(Box<Test>, Box<Test>),
    Both(Box<Test>, Box<Test>),
    Either(Box<Test>, Box<Test>),
    /// A type word and a test. A scan checks the type once, and only the test on each element.
    Typed(Class, Box<Test>),
}

/// A method of floats that a kernel can stand in for.
#[derive(Clone, Copy)]
pub enum KnownPredicate {
    IsNan,
    IsFinite,
}

impl KnownPredicate {
    /// The name only says that it is worth asking. The function's type gives the answer.
    pub fn named(call: &Call) -> Option<Self> {
        match call.path.code.rsplit_once("::")? {
            (_, "is_nan") => Some(Self::IsNan),
            (_, "is_finite") => Some(Self::IsFinite),
            _ => None,
        }
    }

    /// `function` is a reference to the predicate.
    pub fn test(self, function: &TokenStream, span: Span) -> TokenStream {
        match self {
            Self::IsNan => quote_spanned!(span=> __rt::IsNan::if_it_is(#function)),
            Self::IsFinite => quote_spanned!(span=> __rt::IsFinite::if_it_is(#function)),
        }
    }
}

/// A test that [decides](can_decide) on the subject, whose needs it notes.
pub fn deciding_test(writer: &mut Writer<'_>, node: &Node, subject: &Subject) -> TokenStream {
    let of_name = &|_: &Node| unreachable!("a name cannot decide");
    let test = Builder {
        writer,
        subject: Some(subject),
        of_name,
    }
    .test(node);
    test.to_tokens(writer.span)
}

/// A test that is only used on primitives. `of_name` gives the test of each call in it.
pub fn scanning_test(
    writer: &mut Writer<'_>,
    node: &Node,
    of_name: &dyn Fn(&Node) -> Test,
) -> Test {
    Builder {
        writer,
        subject: None,
        of_name,
    }
    .test(node)
}

struct Builder<'w, 'a> {
    writer: &'w mut Writer<'a>,
    subject: Option<&'w Subject>,
    of_name: &'w dyn Fn(&Node) -> Test,
}

/// The clauses of a test that must all hold, by what can be done with them.
#[derive(Default)]
struct Clauses {
    classes: Vec<Class>,
    ranges: Vec<Test>,
    others: Vec<Test>,
}

impl Builder<'_, '_> {
    fn test(&mut self, node: &Node) -> Test {
        let mut clauses = Clauses::default();
        self.add_clauses(node, &mut clauses);
        let Clauses {
            mut classes,
            ranges,
            mut others,
        } = clauses;
        others.extend(join(ranges, Test::Within));
        let type_word = if others.is_empty() {
            None
        } else {
            classes.pop()
        };
        others.extend(classes.into_iter().map(Test::Class));
        let test = join(others, Test::Both).expect("a test has a clause");
        match type_word {
            Some(class) => Test::Typed(class, Box::new(test)),
            None => test,
        }
    }

    fn add_clauses(&mut self, node: &Node, clauses: &mut Clauses) {
        let test = match &node.kind {
            Kind::All(_) | Kind::Described { .. } | Kind::Isolated(_) => {
                for clause in node.kind.children() {
                    self.add_clauses(clause, clauses);
                }
                return;
            }
            Kind::Type(class) => {
                self.need(Need::Class(*class), self.strictness_at(node));
                clauses.classes.push(*class);
                return;
            }
            Kind::Finite => self.finite(node),
            Kind::Compare {
                comparator, bound, ..
            } => self.comparison(node, *comparator, bound),
            Kind::Call(_) => (self.of_name)(node),
            Kind::Not(inner) => Test::Not(Box::new(self.test(inner))),
            Kind::Any(branches) => {
                let branches = branches.iter().map(|branch| self.test(branch)).collect();
                join(branches, Test::Either).expect("a choice has a branch")
            }
            Kind::Optional(inner) => {
                self.need(Need::Class(Class::None), Strictness::Lenient);
                Test::Either(
                    Box::new(Test::Class(Class::None)),
                    Box::new(self.test(inner)),
                )
            }
            Kind::Anything
            | Kind::Nothing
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
            | Kind::Function { .. } => unreachable!("its properties say that this is no test"),
        };
        if let Test::Range(_) = test {
            clauses.ranges.push(test);
        } else {
            clauses.others.push(test);
        }
    }

    fn strictness_at(&self, node: &Node) -> Strictness {
        self.subject
            .map_or(Strictness::Lenient, |subject| subject.strictness_at(node))
    }

    fn need(&mut self, need: Need, strictness: Strictness) {
        if let Some(subject) = self.subject {
            self.writer.need(subject, need, strictness);
        }
    }

    fn comparison(&mut self, node: &Node, comparator: Comparator, bound: &Expr) -> Test {
        let strictness = self.strictness_at(node);
        self.need(Need::beside(bound), strictness);
        let bound = operand(self.writer, bound, None, strictness);
        let name = self.writer.ident(comparator.name());
        let test = emit!(self.writer, __rt::#name(#bound));
        match comparator {
            Comparator::Eq => Test::Equal(test),
            Comparator::Ne => Test::NotEqual(test),
            Comparator::Lt | Comparator::Le | Comparator::Gt | Comparator::Ge => Test::Range(test),
        }
    }

    /// The value may be an array, so its elements are probed too.
    fn finite(&mut self, node: &Node) -> Test {
        let Some(subject) = self.subject else {
            return Test::Range(emit!(self.writer, __rt::FiniteNumber));
        };
        let strictness = subject.strictness_at(node);
        self.writer.need(subject, Need::Finite, strictness);
        let element = self.writer.part(subject, Edge::Item, "an element");
        self.writer.need(&element, Need::FiniteItem, strictness);
        let items = element.sight;
        let if_unreadable = self.writer.is_negated(node);
        Test::Range(
            emit!(self.writer, __rt::Finite { items: #items, if_unreadable: #if_unreadable }),
        )
    }
}

fn join(tests: Vec<Test>, pair: fn(Box<Test>, Box<Test>) -> Test) -> Option<Test> {
    balanced(tests, &|left, right| pair(Box::new(left), Box::new(right)))
}

impl Test {
    pub fn to_tokens(&self, span: Span) -> TokenStream {
        let pair = |name: &str, left: &Test, right: &Test| {
            let name = Ident::new(name, span);
            let left = left.to_tokens(span);
            let right = right.to_tokens(span);
            quote_spanned!(span=> __rt::#name(#left, #right))
        };
        match self {
            Test::Class(class) => class_path(span, *class),
            Test::Range(tokens)
            | Test::Equal(tokens)
            | Test::NotEqual(tokens)
            | Test::Predicate(_, tokens)
            | Test::OfName(tokens) => tokens.clone(),
            Test::Not(inner) => {
                let inner = inner.to_tokens(span);
                quote_spanned!(span=> __rt::Not(#inner))
            }
            Test::Within(left, right) => pair("Within", left, right),
            Test::Both(left, right) => pair("Both", left, right),
            Test::Either(left, right) => pair("Either", left, right),
            Test::Typed(class, inner) => pair("Typed", &Test::Class(*class), inner),
        }
    }

    /// Its `ForLanes<__P>`, unless that depends on a named contract.
    pub fn lane_type(&self, span: Span) -> Option<TokenStream> {
        let pair = |name: &str, left: &Test, right: &Test| {
            let name = Ident::new(name, span);
            let left = left.lane_type(span)?;
            let right = right.lane_type(span)?;
            Some(quote_spanned!(span=> __rt::#name<#left, #right>))
        };
        match self {
            Test::Class(_) => Some(quote_spanned!(span=> __rt::bool)),
            Test::Predicate(KnownPredicate::IsNan, _) => Some(quote_spanned!(span=> __rt::Nan)),
            Test::Equal(_) => Some(quote_spanned!(span=> __rt::Point<__P>)),
            Test::Range(_) | Test::Within(..) | Test::Predicate(KnownPredicate::IsFinite, _) => {
                Some(quote_spanned!(span=> __rt::Interval<__P>))
            }
            Test::NotEqual(_) => Some(quote_spanned!(span=> __rt::Not<__rt::Point<__P>>)),
            Test::OfName(_) => None,
            Test::Not(inner) => {
                let inner = inner.lane_type(span)?;
                Some(quote_spanned!(span=> __rt::Not<#inner>))
            }
            Test::Both(left, right) => pair("Both", left, right),
            Test::Either(left, right) => pair("Either", left, right),
            Test::Typed(_, inner) => inner.lane_type(span),
        }
    }
}
