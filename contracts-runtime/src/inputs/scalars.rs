//! Makes a number, a `bool` or a `char`, and so also each size and each variable.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::domain::Domain;
use super::draft::{Data, Draft, Point, Tie};
use super::input::Kind;
use super::key::Key;
use super::maker::{Attempt, Failure, Maker, Role};
use super::ordinal::{Ordinal, Scale};
use super::random::Reach;
use super::spec::{Known, Relation, Spec, Term};
use crate::number::notation::Reader;
use crate::number::{Class, Comparator, Expr, Number, Operand, Operator};

/// A relation like `N%16==0` gives no interval. For one, this many values are drawn at random.
const DRAWS: usize = 8;
/// For a size, this many are then tried below it.
const TRIED_DOWNWARDS: i128 = 32;
/// Then this many are tried in order, from the first that was drawn.
const TRIED_UPWARDS: i128 = 137;
/// Then this many, from the least that the value can be.
const TRIED_FROM_LEAST: i128 = 1100;
/// For a variable that is a size, and that is drawn apart from any length.
const SPREAD: usize = 8;
const LARGE_ONE_IN: usize = 12;
/// A size is not made larger than this only to be another multiple.
const LARGEST_MULTIPLE: i128 = 16_384;

impl<'a> Maker<'a> {
    pub fn scalar(
        &mut self,
        kind: &Kind,
        clauses: &[&'a Spec],
        role: &Role,
        hint: Option<&Draft>,
    ) -> Attempt<Data> {
        let (Kind::Scalar(scale) | Kind::NonZero(scale)) = *kind else {
            unreachable!("the kind of a scalar")
        };
        let mut keys = role.keys_with(clauses);
        let mut tie = None;
        for clause in clauses {
            if let Spec::Compare(comparator, term) = clause {
                self.draw_variables(term)?;
                if *comparator == Comparator::Eq && tie.is_none() {
                    tie = self.tie(term);
                }
            }
        }
        let spread = self.spread(scale, role, &keys);
        let own_tie = keys.first().map(|&key| Tie { key, slope: 1 });
        let tie = tie.or(own_tie).filter(|_| spread.is_some());

        self.draw_partners(&keys);
        let domain = self.domain_of(kind, clauses, role, &keys);
        keys.retain(|&key| self.find(key).is_none());
        let Some(ordinal) = self.search(scale, &domain, spread, &keys, hint) else {
            let variable = keys.iter().find(|key| !matches!(key, Key::Input(_)));
            let variable = variable.map_or_else(String::new, |key| format!(" of `{}`", key.name()));
            return Err(Failure::Impossible(format!(
                "no value{variable} meets all that is asked of it"
            )));
        };
        let is_simplest = domain
            .nearest(scale.origin)
            .is_some_and(|least| ordinal == simplest(scale, &domain, least));
        let is_forced = tie.is_none() && matches!(domain.0[..], [(low, high)] if low == high);
        Ok(Data::Scalar(Point {
            scale,
            ordinal,
            tie,
            is_forced,
            is_simplest,
        }))
    }

    /// How far the value may stray from the least that it can be, if it is a size.
    fn spread(&self, scale: &Scale, role: &Role, keys: &[Key]) -> Option<usize> {
        if !scale.class.overlaps(Class::Int) {
            None
        } else if role.spread.is_none() && keys.iter().any(|key| self.recipe.sizes.contains(key)) {
            Some(SPREAD)
        } else {
            role.spread
        }
    }

    fn domain_of(&self, kind: &Kind, clauses: &[&Spec], role: &Role, keys: &[Key]) -> Domain {
        let (Kind::Scalar(scale) | Kind::NonZero(scale)) = *kind else {
            return Domain::EMPTY;
        };
        let mut domain = scale.all();
        for clause in clauses {
            domain = domain.and(&self.domain(scale, clause, true));
        }
        let mut narrow = |comparator, bound: Option<Known>| {
            if let Some(allowed) =
                bound.and_then(|bound| scale.compared(comparator, bound.scalar()))
            {
                domain = domain.and(&allowed);
            }
        };
        if let Kind::NonZero(_) = kind {
            narrow(Comparator::Ne, Some(Known::of(0)));
        }
        if role.spread.is_some() {
            narrow(Comparator::Ge, Some(Known::of(role.at_least)));
        }
        narrow(Comparator::Eq, role.exactly.map(Known::of));
        for &key in keys {
            narrow(Comparator::Eq, self.find(key).cloned());
            for Relation {
                left,
                comparator,
                right,
            } in &self.relations
            {
                if left.is(key) {
                    narrow(*comparator, self.evaluate(right));
                }
                if right.is(key) {
                    narrow(comparator.reversed(), self.evaluate(left));
                }
            }
        }
        domain
    }

    /// The values for which a contract holds. Where that cannot be told, it does `if_unsure`.
    fn domain(&self, scale: &Scale, spec: &Spec, if_unsure: bool) -> Domain {
        let all_if = |holds| if holds { scale.all() } else { Domain::EMPTY };
        let compared = |comparator, bound: Option<Known>| {
            let domain = bound.and_then(|bound| scale.compared(comparator, bound.scalar()));
            domain.unwrap_or_else(|| all_if(if_unsure))
        };
        let of_part = |part| self.domain(scale, part, if_unsure);
        match spec {
            Spec::Is(class) => all_if(class.overlaps(scale.class)),
            Spec::Finite => scale.finite(),
            Spec::Not(inner) => scale.all().without(&self.domain(scale, inner, !if_unsure)),
            Spec::All(parts) => parts
                .iter()
                .fold(scale.all(), |all, part| all.and(&of_part(part))),
            Spec::Any(parts) => parts
                .iter()
                .fold(Domain::EMPTY, |any, part| any.or(&of_part(part))),
            Spec::Local(_, inner) => of_part(inner),
            Spec::Compare(comparator, term) => compared(*comparator, self.evaluate(term)),
            Spec::Bind(key) => compared(Comparator::Eq, self.find(*key).cloned()),
            Spec::Opaque
            | Spec::Relate(_)
            | Spec::Length(_)
            | Spec::Shape(_)
            | Spec::Axes(_)
            | Spec::Each(_)
            | Spec::Values(_)
            | Spec::Field(..)
            | Spec::Place(..)
            | Spec::Filter(_) => all_if(if_unsure),
        }
    }

    /// Picks a value that breaks no relation, and binds `keys` to it.
    fn search(
        &mut self,
        scale: &Scale,
        domain: &Domain,
        spread: Option<usize>,
        keys: &[Key],
        hint: Option<&Draft>,
    ) -> Option<i128> {
        let least = domain.nearest(scale.origin)?;
        let is_about_it = |relation: &&Relation| {
            let read = [relation.left.keys(), relation.right.keys()].concat();
            keys.iter().any(|key| read.contains(key))
        };
        let relations: Vec<&Relation> =
            self.relations.iter().copied().filter(is_about_it).collect();
        let draws = if relations.is_empty() { 1 } else { DRAWS };
        let drawn = match (&mut self.random, spread) {
            (Some(random), Some(spread)) => {
                let reach = reach_of(spread, self.recipe.has_a_sized_result);
                let is_large =
                    self.is_searching || !self.has_a_large_size && random.below(LARGE_ONE_IN) == 0;
                let mut size = None;
                if is_large {
                    size = random.large_size(scale, domain, &reach);
                    self.has_a_large_size = true;
                }
                Vec::from([size.unwrap_or_else(|| random.size(scale, domain, &reach))])
            }
            (Some(random), None) => (0..draws).map(|_| random.value(scale, domain)).collect(),
            (None, _) => {
                let hinted = hint
                    .and_then(Draft::point)
                    .and_then(|hint| domain.nearest(hint.ordinal));
                Vec::from([hinted.unwrap_or_else(|| simplest(scale, domain, least))])
            }
        };
        let tried_upwards = if self.random.is_some() {
            TRIED_UPWARDS
        } else {
            0
        };
        let upwards = (1..tried_upwards).filter_map(|offset| drawn[0].checked_add(offset));
        let from_least = (0..TRIED_FROM_LEAST).filter_map(|offset| least.checked_add(offset));
        // For a size that a sum limits, the first that fits below is on the edge.
        let tried_downwards = if spread.is_some() {
            tried_upwards.min(TRIED_DOWNWARDS)
        } else {
            0
        };
        let downwards = (1..tried_downwards).filter_map(|offset| drawn[0].checked_sub(offset));
        let multiples = self.multiples(&relations, keys, scale, drawn[0], spread);
        let candidates = multiples
            .into_iter()
            .chain(drawn.iter().copied())
            .chain(downwards)
            .chain(upwards)
            .chain(from_least);

        let known = self.case.known.len();
        for ordinal in candidates.filter(|&ordinal| domain.contains(ordinal)) {
            for &key in keys {
                self.case
                    .known
                    .push((key, Known::of((scale.scalar)(ordinal))));
            }
            if relations
                .iter()
                .all(|relation| self.holds(relation) != Some(false))
            {
                return Some(ordinal);
            }
            self.waste += 1;
            self.case.known.truncate(known);
        }
        None
    }

    /// If a relation such as `N%512==0` is about the value: some that meet it, near the one that was drawn.
    fn multiples(
        &mut self,
        relations: &[&Relation],
        keys: &[Key],
        scale: &Scale,
        drawn: i128,
        spread: Option<usize>,
    ) -> Vec<i128> {
        let found = relations
            .iter()
            .find_map(|relation| self.modulus(relation, keys));
        let Some((divisor, remainder)) =
            found.filter(|_| scale.origin == 0 && scale.class.overlaps(Class::Int))
        else {
            return Vec::new();
        };
        let mut count = drawn.div_euclid(divisor);
        if let (Some(random), Some(spread)) = (&mut self.random, spread)
            && divisor > spread as i128
        {
            // All the usual sizes would come to the same multiple.
            let most = (LARGEST_MULTIPLE / divisor).min(4);
            count += random.below(most as usize + 1) as i128;
        }
        let multiple = |count: i128| count.checked_mul(divisor)?.checked_add(remainder);
        [0, 1, -1]
            .into_iter()
            .filter_map(|step| multiple(count.checked_add(step)?))
            .collect()
    }

    /// The divisor and the remainder in `key % divisor == remainder`.
    fn modulus(&self, relation: &Relation, keys: &[Key]) -> Option<(i128, i128)> {
        let (Term::Arithmetic { expr, operands }, Comparator::Eq) =
            (&relation.left, relation.comparator)
        else {
            return None;
        };
        let Expr::Chain { first, mut rest } = Expr::read(Reader(expr)) else {
            return None;
        };
        let (Expr::Read(name), Some((Operator::Remainder, divisor)), None) =
            (Expr::read(first), rest.next(), rest.next())
        else {
            return None;
        };
        let (_, dividend) = operands.iter().find(|(known, _)| *known == name)?;
        if !keys.iter().any(|key| dividend.is(*key)) {
            return None;
        }
        match (
            self.evaluate_with(divisor, operands)?.number(),
            self.evaluate(&relation.right)?.number(),
        ) {
            (Number::Int(divisor @ 1..), Number::Int(remainder)) => Some((divisor, remainder)),
            _ => None,
        }
    }

    /// Gives a value to each size that a term reads and that has none, as the `N` of `list[2*N]`.
    fn draw_variables(&mut self, term: &Term) -> Attempt<()> {
        for key in term.keys() {
            if !key.is_integer() || self.find(key).is_some() || self.drawing.contains(&key) {
                continue;
            }
            let wanted = self.wanted.iter().find(|(wanted, _)| *wanted == key);
            let wanted = wanted.and_then(|(_, value)| (usize::SCALE.beside)(value.scalar()));
            let hint = wanted.map(|ordinal| Draft::scalar(usize::SCALE, ordinal));
            let role = Role {
                spread: Some(SPREAD),
                binds: Vec::from([key]),
                ..Role::default()
            };
            self.scalar(&Kind::Scalar(usize::SCALE), &[], &role, hint.as_ref())?;
        }
        Ok(())
    }

    /// At times draws the sizes on the other side of a relation first, since `N>M, M>=100` and
    /// `N==M*K` leave little hope for the opposite order.
    fn draw_partners(&mut self, keys: &[Key]) {
        let before = self.drawing.len();
        self.drawing.extend(keys);
        for Relation { left, right, .. } in self.relations.clone() {
            for (own, other) in [(left, right), (right, left)] {
                let is_open = keys
                    .iter()
                    .any(|&key| own.is(key) && self.find(key).is_none());
                let are_sizes = || {
                    other
                        .keys()
                        .iter()
                        .all(|key| self.recipe.sizes.contains(key))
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

    /// The first variable in a size, if the size grows with it.
    fn tie(&mut self, size: &Term) -> Option<Tie> {
        let key = *size.keys().first()?;
        let now = self.evaluate(size)?.number();
        let next = self.find(key)?.number().plus(1);
        self.case.known.push((key, Known::of(next)));
        let later = self.evaluate(size);
        self.case.known.pop();
        let Number::Int(slope @ 1..) = later?.number().minus(now) else {
            return None;
        };
        Some(Tie {
            key,
            slope: slope.try_into().ok()?,
        })
    }
}

/// A wide spread is that of a list on its own, a middling one that of an axis, and a narrow one that
/// of a rank or of a size deep inside.
fn reach_of(spread: usize, has_a_sized_result: bool) -> Reach {
    let (large, stated) = match spread {
        16.. if has_a_sized_result => (130, 400),
        16.. => (130, 4096),
        4.. => (24, 64),
        _ => (spread, spread),
    };
    Reach {
        spread,
        large,
        stated,
    }
}

/// For a float that cannot be 0, the `least` is some tiny number, and 1 reads better.
fn simplest(scale: &Scale, domain: &Domain, least: i128) -> i128 {
    match scale.near(1.0) {
        Some(one) if scale.is_float() && least != 0 && domain.contains(one) => one,
        _ => least,
    }
}
