//! Makes a number, a `bool` or a `char`, and so also each size and each variable.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::domain::Domain;
use super::draft::{Data, Draft, Point};
use super::input::Kind;
use super::maker::{Failure, Made, Maker, Role};
use super::ordinal::{Ordinal, Scale};
use super::spec::{Known, Relation, Spec, Term};
use crate::number::{Class, Comparator, Number, Operand};

/// For a relation that gives no interval, like `N%16==0`: how many values are drawn, and then how
/// many are tried in order.
const DRAWS: usize = 8;
const SEARCHED: i128 = 1100;
/// For a variable that is a size, and that is drawn apart from any length.
pub(super) const SPREAD: usize = 8;

impl<'a> Maker<'a> {
    pub fn scalar(
        &mut self,
        kind: &Kind,
        clauses: &[&'a Spec],
        role: &Role,
        hint: Option<&Draft>,
    ) -> Made<Data> {
        let (Kind::Scalar(scale) | Kind::NonZero(scale)) = *kind else {
            unreachable!("the kind of a scalar")
        };
        let mut names: Vec<&str> = Vec::new();
        let mut tie = None;
        for clause in clauses {
            match clause {
                Spec::Bind(name) => names.push(name),
                Spec::Compare(comparator, term) => {
                    self.draw_variables(term)?;
                    tie = tie.or_else(|| self.tie(term).filter(|_| *comparator == Comparator::Eq));
                }
                _ => {}
            }
        }
        names.extend(role.binds.iter().map(String::as_str));
        let is_size = |name: &&str| self.recipe.sizes.iter().any(|size| size == name);
        let spread = role
            .spread
            .or(names.iter().any(is_size).then_some(SPREAD))
            .filter(|_| scale.class.overlaps(Class::Int));
        let tie = tie
            .or_else(|| Some((String::from(*names.first()?), 1)))
            .filter(|_| spread.is_some());

        self.draw_partners(&names);
        let domain = self.domain_of(kind, clauses, role, &names);
        names.retain(|name| self.find(name).is_none());
        let ordinal = self
            .search(scale, &domain, spread, &names, hint)
            .ok_or_else(|| {
                let variable = names
                    .iter()
                    .find(|name| !name.starts_with('$'))
                    .map_or_else(String::new, |name| format!(" of `{name}`"));
                Failure::Impossible(format!("no value{variable} meets all that is asked of it"))
            })?;
        let is_forced = tie.is_none() && matches!(domain.0[..], [(low, high)] if low == high);
        Ok(Data::Scalar(Point {
            scale,
            ordinal,
            tie,
            is_forced,
        }))
    }

    fn domain_of(&self, kind: &Kind, clauses: &[&Spec], role: &Role, names: &[&str]) -> Domain {
        let (Kind::Scalar(scale) | Kind::NonZero(scale)) = *kind else {
            return Domain::EMPTY;
        };
        let mut domain = clauses.iter().fold(scale.all(), |domain, clause| {
            domain.and(&self.domain(scale, clause, true))
        });
        let mut narrow = |comparator, bound: Option<Known>| {
            if let Some(allowed) =
                bound.and_then(|bound| scale.compared(comparator, bound.scalar()))
            {
                domain = domain.and(&allowed);
            }
        };
        narrow(
            Comparator::Ne,
            matches!(kind, Kind::NonZero(_)).then(|| Known::of(0)),
        );
        narrow(
            Comparator::Ge,
            role.spread.map(|_| Known::of(role.at_least)),
        );
        narrow(Comparator::Eq, role.exactly.map(Known::of));
        for name in names {
            narrow(Comparator::Eq, self.find(name).cloned());
            for Relation(left, comparator, right) in &self.relations {
                narrow(
                    *comparator,
                    left.is(name).then(|| self.evaluate(right)).flatten(),
                );
                narrow(
                    comparator.reversed(),
                    right.is(name).then(|| self.evaluate(left)).flatten(),
                );
            }
        }
        domain
    }

    /// The values for which a contract holds. Where that cannot be told, it does `if_unsure`.
    fn domain(&self, scale: &Scale, spec: &Spec, if_unsure: bool) -> Domain {
        let all_if = |holds| if holds { scale.all() } else { Domain::EMPTY };
        let compared =
            |comparator, bound: Option<Known>| scale.compared(comparator, bound?.scalar());
        match spec {
            Spec::Is(class) => all_if(class.overlaps(scale.class)),
            Spec::Finite => scale.finite(),
            Spec::Not(inner) => scale.all().without(&self.domain(scale, inner, !if_unsure)),
            Spec::All(parts) => parts.iter().fold(scale.all(), |all, part| {
                all.and(&self.domain(scale, part, if_unsure))
            }),
            Spec::Any(parts) => parts.iter().fold(Domain::EMPTY, |any, part| {
                any.or(&self.domain(scale, part, if_unsure))
            }),
            Spec::Local(_, inner) => self.domain(scale, inner, if_unsure),
            Spec::Compare(comparator, term) => {
                compared(*comparator, self.evaluate(term)).unwrap_or_else(|| all_if(if_unsure))
            }
            Spec::Bind(name) => compared(Comparator::Eq, self.find(name).cloned())
                .unwrap_or_else(|| all_if(if_unsure)),
            _ => all_if(if_unsure),
        }
    }

    /// Picks a value that breaks no relation, and binds `names` to it.
    fn search(
        &mut self,
        scale: &Scale,
        domain: &Domain,
        spread: Option<usize>,
        names: &[&str],
        hint: Option<&Draft>,
    ) -> Option<i128> {
        let least = domain.nearest(scale.origin)?;
        let simplest = scale
            .near(1.0)
            .filter(|&one| scale.is_float() && least != 0 && domain.contains(one))
            .unwrap_or(least);
        let mut candidates: Vec<i128> = match (&mut self.random, spread) {
            (Some(random), Some(spread)) => Vec::from([random.size(scale, domain, spread)]),
            (Some(random), None) => Vec::from([random.value(scale, domain)]),
            (None, _) => Vec::from([hint
                .and_then(Draft::point)
                .and_then(|hint| domain.nearest(hint.ordinal))
                .unwrap_or(simplest)]),
        };
        let is_about = |relation: &&Relation| {
            names.iter().any(|name| {
                relation.0.variables().contains(name) || relation.2.variables().contains(name)
            })
        };
        let relations: Vec<&Relation> = self.relations.iter().copied().filter(is_about).collect();
        let known = self.case.known.len();
        let first = candidates[0];
        if let (Some(random), false, None) = (&mut self.random, relations.is_empty(), spread) {
            candidates.extend((1..DRAWS).map(|_| random.value(scale, domain)));
        }
        let upwards = (1..if self.random.is_some() {
            SEARCHED / 8
        } else {
            0
        })
            .filter_map(|offset| first.checked_add(offset));
        let from_least = (0..SEARCHED).filter_map(|offset| least.checked_add(offset));
        for ordinal in candidates
            .iter()
            .copied()
            .chain(upwards)
            .chain(from_least)
            .filter(|&ordinal| domain.contains(ordinal))
        {
            self.case.known.extend(
                names
                    .iter()
                    .map(|&name| (name.into(), Known::of((scale.scalar)(ordinal)))),
            );
            if relations
                .iter()
                .all(|relation| self.holds(relation) != Some(false))
            {
                return Some(ordinal);
            }
            self.steps += 1;
            self.case.known.truncate(known);
        }
        None
    }

    /// Gives a value to each size that a term reads and that has none, as the `N` of `list[2*N]`.
    fn draw_variables(&mut self, term: &Term) -> Made<()> {
        for name in term
            .variables()
            .into_iter()
            .filter(|name| name.starts_with(char::is_uppercase))
        {
            if self.find(name).is_some() || self.drawing.iter().any(|other| other == name) {
                continue;
            }
            let wanted = self
                .wanted
                .iter()
                .find(|(wanted, _)| wanted == name)
                .map(|(_, value)| value.scalar());
            let point = |ordinal| Point {
                scale: usize::SCALE,
                ordinal,
                tie: None,
                is_forced: false,
            };
            let hint = wanted
                .and_then(usize::SCALE.beside)
                .map(|ordinal| Draft::from(Data::Scalar(point(ordinal))));
            let role = Role {
                spread: Some(SPREAD),
                binds: Vec::from([name.into()]),
                ..Role::default()
            };
            self.scalar(&Kind::Scalar(usize::SCALE), &[], &role, hint.as_ref())?;
        }
        Ok(())
    }

    /// At times draws the sizes on the other side of a relation first, since `N>M, M>=100` and
    /// `N==M*K` leave little hope for the opposite order.
    fn draw_partners(&mut self, names: &[&str]) {
        let before = self.drawing.len();
        self.drawing.extend(names.iter().map(|&name| name.into()));
        for Relation(left, _, right) in self.relations.clone() {
            for (own, other) in [(left, right), (right, left)] {
                let is_open = names
                    .iter()
                    .any(|name| own.is(name) && self.find(name).is_none());
                let are_sizes = || {
                    other
                        .variables()
                        .iter()
                        .all(|name| self.recipe.sizes.iter().any(|size| size == name))
                };
                if is_open
                    && are_sizes()
                    && self
                        .random
                        .as_mut()
                        .is_some_and(|random| random.below(2) == 0)
                {
                    // If it fails, so will the value in hand, with a better reason.
                    let _ = self.draw_variables(other);
                }
            }
        }
        self.drawing.truncate(before);
    }

    /// The first variable in a size, and how fast the size grows with it.
    fn tie(&mut self, size: &Term) -> Option<(String, usize)> {
        let name = *size.variables().first()?;
        let now = self.evaluate(size)?.number();
        let next = self.find(name)?.number().plus(1);
        self.case.known.push((name.into(), Known::of(next)));
        let slope = self.evaluate(size).map(|later| later.number().minus(now));
        self.case.known.pop();
        let Number::Int(slope @ 1..) = slope? else {
            return None;
        };
        Some((name.into(), slope.try_into().ok()?))
    }
}
