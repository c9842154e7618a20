//! A contract on one number or the like, as a `Test` of the runtime, which a kernel can scan for.

use contracts_grammar::__private::Class;
use contracts_grammar::__private::ast::{Comparator, Contract, Expr, Form};
use contracts_grammar::__private::check::Bound;
use proc_macro2::TokenStream;

use super::operand::need_beside;
use super::positions::{Need, Part};
use super::{Generator, Subject, balanced};
use crate::forms::{beside_none, comparisons, has_any_type, is_logic};

/// A scan makes every comparison for every element, so past this many it gains nothing.
const MOST_LEAVES: usize = 32;

pub(super) struct Test {
    pub value: TokenStream,
    /// The type of its `ForLanes<P>`.
    pub lanes: String,
    is_interval: bool,
}

/// The classes outside which a contract cannot hold.
pub(super) struct Classes {
    pub value: TokenStream,
    /// It holds for all inside them.
    pub is_exact: bool,
}

/// What stands for a name on an element.
pub(super) type OfName<'n, T> = dyn FnMut(&Contract) -> T + 'n;

pub(super) const INTERVAL: &str = "__rt::Interval<__P>";

impl Test {
    pub fn new(value: TokenStream, lanes: String) -> Test {
        Test {
            value,
            is_interval: lanes == INTERVAL,
            lanes,
        }
    }
}

impl Generator<'_> {
    /// Whether a test gives the verdict on any value.
    pub(super) fn can_decide(&self, contract: &Contract) -> bool {
        self.leaves(contract, false)
            .is_some_and(|leaves| leaves <= MOST_LEAVES)
    }

    /// Whether a test can show that primitives pass.
    pub(super) fn can_scan(&self, contract: &Contract) -> bool {
        self.leaves(contract, true)
            .is_some_and(|leaves| leaves <= MOST_LEAVES)
    }

    fn leaves(&self, contract: &Contract, is_scan: bool) -> Option<usize> {
        let only_reads =
            |expr: &Expr| expr.variable().is_none() || self.uses().at(expr.span) == Bound::Yes;
        let is_leaf = match &contract.form {
            Form::Type(_) | Form::Finite => true,
            Form::Bare(expr) if expr.type_name().is_some() || !only_reads(expr) => false,
            Form::Bare(_) | Form::Compare(..) | Form::Range { .. } => {
                is_scan || !contract.expressions().into_iter().any(has_any_type)
            }
            Form::Call { arguments, .. } => is_scan && arguments.iter().flatten().all(only_reads),
            _ if is_logic(contract) => {
                return contract
                    .children()
                    .into_iter()
                    .map(|child| self.leaves(child, is_scan))
                    .sum();
            }
            _ => false,
        };
        is_leaf.then_some(1)
    }

    /// With a `subject`, its needs are noted and the test can decide. Without, it is only for lanes.
    pub(super) fn test(&mut self, contract: &Contract, subject: Option<&Subject>) -> Test {
        self.test_with_names(contract, subject, &mut |_| {
            unreachable!("a name cannot decide")
        })
    }

    pub(super) fn test_with_names(
        &mut self,
        contract: &Contract,
        subject: Option<&Subject>,
        name: &mut OfName<'_, Test>,
    ) -> Test {
        let branch = subject.map(|subject| Subject {
            is_strict: false,
            ..subject.clone()
        });
        match &contract.form {
            Form::Not(inner) => {
                let negated = branch.map(|branch| Subject {
                    is_negated: !branch.is_negated,
                    ..branch
                });
                let Test { value, lanes, .. } = self.test_with_names(inner, negated.as_ref(), name);
                Test::new(
                    emit!(self, __rt::Not(#value)),
                    format!("__rt::Not<{lanes}>"),
                )
            }
            Form::Any(_) | Form::Maybe(_) => {
                let others = beside_none(contract);
                let mut tests: Vec<Test> = others
                    .map(|_| self.class_test(Class::None, branch.as_ref()))
                    .into_iter()
                    .collect();
                for other in
                    others.map_or_else(|| contract.children(), |others| others.iter().collect())
                {
                    tests.push(self.test_with_names(other, branch.as_ref(), name));
                }
                self.join("Either", tests)
            }
            _ => self.conjunction(contract, subject, name),
        }
    }

    /// Comparisons that must all hold become one interval.
    fn conjunction(
        &mut self,
        contract: &Contract,
        subject: Option<&Subject>,
        name: &mut OfName<'_, Test>,
    ) -> Test {
        let mut classes = Vec::new();
        let mut tests = Vec::new();
        let mut clauses = vec![contract];
        while let Some(clause) = clauses.pop() {
            match &clause.form {
                Form::All(_) | Form::Described(..) | Form::Isolated(_) => {
                    clauses.extend(clause.children().into_iter().rev())
                }
                Form::Type(word) => classes.push(self.class_test(word.class, subject)),
                Form::Finite => tests.push(self.finite(subject)),
                Form::Call { .. } => tests.push(name(clause)),
                Form::Not(_) | Form::Any(_) | Form::Maybe(_) => {
                    tests.push(self.test_with_names(clause, subject, name))
                }
                _ => tests.extend(self.comparison_tests(clause, subject)),
            }
        }
        let (intervals, mut others): (Vec<_>, Vec<_>) =
            tests.into_iter().partition(|test| test.is_interval);
        let within = |Test { value: left, .. }, Test { value: right, .. }| {
            Test::new(
                emit!(self, __rt::Within(#left, #right)),
                INTERVAL.to_owned(),
            )
        };
        others.extend(balanced(intervals, &within));
        let class = if others.is_empty() {
            None
        } else {
            classes.pop()
        };
        others.extend(classes);
        let test = self.join("Both", others);
        let Some(Test { value: class, .. }) = class else {
            return test;
        };
        let value = &test.value;
        Test {
            value: emit!(self, __rt::Typed(#class, #value)),
            is_interval: false,
            ..test
        }
    }

    fn comparison_tests(&mut self, clause: &Contract, subject: Option<&Subject>) -> Vec<Test> {
        let lenient = Subject {
            is_strict: false,
            ..self.size_subject(&self.ident("_"))
        };
        let mut tests = Vec::new();
        for (comparator, expr) in comparisons(clause) {
            subject
                .into_iter()
                .for_each(|subject| self.need(subject, need_beside(expr)));
            let operand = self.operand(expr, subject.unwrap_or(&lenient), None);
            let test = self.comparator(comparator);
            let lanes = if comparator == Comparator::Ne {
                format!("__rt::Not<{INTERVAL}>")
            } else {
                INTERVAL.to_owned()
            };
            tests.push(Test::new(emit!(self, __rt::#test(#operand)), lanes));
        }
        tests
    }

    fn finite(&mut self, subject: Option<&Subject>) -> Test {
        let Some(subject) = subject else {
            return Test::new(emit!(self, __rt::Finite((), false)), INTERVAL.to_owned());
        };
        self.need(subject, Need::Finite);
        let element = self.part(subject, Part::Item, "an element");
        self.need(&element, Need::FiniteItem);
        let items = element.sight;
        let if_unreadable = self.is_negated(subject);
        Test::new(
            emit!(self, __rt::Finite(#items, #if_unreadable)),
            INTERVAL.to_owned(),
        )
    }

    fn class_test(&mut self, class: Class, subject: Option<&Subject>) -> Test {
        subject
            .into_iter()
            .for_each(|subject| self.need(subject, Need::Class(class)));
        Test::new(self.class(class), "__rt::bool".to_owned())
    }

    fn join(&self, pair: &str, tests: Vec<Test>) -> Test {
        let ident = self.ident(pair);
        let join = |left: Test, right: Test| {
            let lanes = format!("__rt::{pair}<{}, {}>", left.lanes, right.lanes);
            let left = left.value;
            let right = right.value;
            Test::new(emit!(self, __rt::#ident(#left, #right)), lanes)
        };
        balanced(tests, &join).expect("a form has a part")
    }

    pub(super) fn class(&self, class: Class) -> TokenStream {
        let class = self.ident(&format!("{class:?}"));
        emit!(self, __rt::Class::#class)
    }

    pub(super) fn classes(
        &self,
        contract: &Contract,
        name: &mut OfName<'_, Option<TokenStream>>,
    ) -> Option<Classes> {
        let is_all = match &contract.form {
            Form::Type(word) => {
                return Some(Classes {
                    value: self.class(word.class),
                    is_exact: true,
                });
            }
            Form::Call { .. } => {
                return Some(Classes {
                    value: name(contract)?,
                    is_exact: false,
                });
            }
            Form::All(_) | Form::Described(..) | Form::Isolated(_) => true,
            Form::Any(_) => false,
            _ => return None,
        };
        let parts: Vec<_> = contract
            .children()
            .into_iter()
            .map(|child| self.classes(child, name))
            .collect();
        let is_exact = parts
            .iter()
            .all(|part| part.as_ref().is_some_and(|part| part.is_exact));
        if !is_all && parts.iter().any(Option::is_none) {
            return None;
        }
        let method = self.ident(if is_all { "and" } else { "or" });
        let parts = parts.into_iter().flatten();
        let value = balanced(
            parts.map(|part| part.value).collect(),
            &|left, right| emit!(self, #left.#method(#right)),
        )?;
        Some(Classes { value, is_exact })
    }
}
