//! Makes tuples, lists, text, sets, maps and arrays.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::draft::{Data, Draft, Layout, Many};
use super::input::Kind;
use super::key::Key;
use super::maker::{Attempt, Failure, MOST_DRAWS, Maker, Role};
use super::ordinal::Ordinal;
use super::spec::{Axis, Known, Spec};
use crate::number::{Class, Comparator, Number, Operand, relate};

const MOST_ITEMS: usize = 1 << 20;
/// How far a length may stray, by the number of containers round it and of axes beside it.
const SPREADS: [usize; 3] = [24, 7, 3];
const SPREAD_OF_RANK: usize = 3;
/// The most items in a container with a size that was drawn large, and that nothing demands.
const MOST_BY_CHOICE: usize = 200_000;
/// Past this many items, a rising list may repeat some.
const MOST_RISING: usize = 256;
/// Making an item from its contract is slow. So past this many, a container gets its items by
/// picking among a [`PALETTE`] of them.
const MOST_MADE_APART: usize = 4096;
const PALETTE: usize = 256;
const SIZE: Kind = Kind::Scalar(usize::SCALE);

/// How the numbers in a container go together. Drawn one by one, they would hardly ever do so.
#[derive(Clone, Copy, PartialEq)]
enum Pattern {
    Free,
    /// Each is the simplest that it can be.
    Zero,
    Constant,
    Sorted,
    /// Sorted, with no two equal.
    Rising,
    /// No NaN, and nothing huge or tiny.
    Ordinary,
}

/// Each is listed as often as it should come up.
const PATTERNS: [Pattern; 16] = {
    use Pattern::{Constant, Free, Ordinary, Rising, Sorted, Zero};
    [
        Free, Free, Free, Free, Free, Free, Free, Free, Free, Ordinary, Ordinary, Ordinary, Zero,
        Constant, Sorted, Rising,
    ]
};

/// The contracts inside those clauses that match a pattern.
macro_rules! inside {
    ($clauses:expr, $pattern:pat => $inner:ident) => {
        $clauses
            .iter()
            .filter_map(|clause| match clause {
                $pattern => Some(&**$inner),
                _ => None,
            })
            .collect::<Vec<&Spec>>()
    };
}

impl<'a> Maker<'a> {
    pub fn container(
        &mut self,
        kind: &Kind,
        clauses: &[&'a Spec],
        role: &Role,
        hint: Option<&Draft>,
    ) -> Attempt<Data> {
        let keys = role.keys_with(clauses);
        let bounds = self.bounds(&keys, clauses);
        let is_text = kind.class() == Class::Str;
        let copy = bounds.iter().find_map(|bound| match bound {
            (Comparator::Eq, Known::Whole(other, draft)) if other.is(kind) => Some(draft.clone()),
            (Comparator::Eq, Known::Text(text, _)) if is_text => Some(spell(text.chars())),
            _ => None,
        });
        let mut draft = match &copy {
            Some(copy) => self.imitate(kind, clauses, role, copy)?,
            None => self.fill(kind, clauses, role, hint)?,
        };
        if is_text
            && copy.is_none()
            && let Some(near) = self.near_a_bound(&draft, &bounds)
        {
            draft = self.imitate(kind, clauses, role, &near)?;
        }

        if is_text {
            let text = Known::Text(draft.text(), None);
            let is_broken = |(comparator, bound): &(Comparator, Known)| {
                bound.is_scalar() && !relate(&text, *comparator, bound)
            };
            if bounds.iter().any(is_broken) {
                return Err(Failure::Rejected(
                    "no text that was drawn compares as its contract asks".into(),
                ));
            }
        }
        for key in keys {
            let value = match key {
                _ if self.find(key).is_some() => continue,
                _ if is_text => Known::Text(draft.text(), None),
                // It may be large, and is seldom read. `evaluate` finds it among the inputs.
                Key::Input(_) => continue,
                _ => Known::Whole(kind.clone(), draft.clone()),
            };
            self.case.known.push((key, value));
        }
        Ok(draft.data)
    }

    /// What the whole container is compared with, as far as that is known yet.
    fn bounds(&self, keys: &[Key], clauses: &[&Spec]) -> Vec<(Comparator, Known)> {
        let mut bounds = Vec::new();
        for &key in keys {
            bounds.extend(self.find(key).map(|known| (Comparator::Eq, known.clone())));
        }
        for clause in clauses {
            if let Spec::Compare(comparator, term) = clause {
                bounds.extend(self.evaluate(term).map(|bound| (*comparator, bound)));
            }
        }
        bounds
    }

    /// Text that is drawn freely is seldom near a bound, so half of it gets the start of one.
    fn near_a_bound(&mut self, text: &Draft, bounds: &[(Comparator, Known)]) -> Option<Draft> {
        let random = self.random.as_mut()?;
        let (_, Known::Text(bound, _)) = bounds.first()? else {
            return None;
        };
        if random.below(2) != 0 {
            return None;
        }
        let start = bound.chars().take(random.below(bound.len() + 2));
        Some(spell(
            start.chain(text.text().chars()).take(text.items().len()),
        ))
    }

    /// As near to `model` as the other clauses allow.
    fn imitate(
        &mut self,
        kind: &Kind,
        clauses: &[&'a Spec],
        role: &Role,
        model: &Draft,
    ) -> Attempt<Draft> {
        let random = self.random.take();
        let made = self.fill(kind, clauses, role, Some(model));
        self.random = random;
        made
    }

    fn fill(
        &mut self,
        kind: &Kind,
        clauses: &[&'a Spec],
        role: &Role,
        hint: Option<&Draft>,
    ) -> Attempt<Draft> {
        let Kind::Many {
            class,
            items: item,
            fixed,
        } = kind
        else {
            let Kind::Tuple(fields) = kind else {
                unreachable!("the kind of a container")
            };
            self.length(clauses, Some(fields.len()), role, None)?;
            let field = |(index, kind)| {
                self.item(
                    kind,
                    clauses,
                    (index, fields.len()),
                    role,
                    hint.and_then(|hint| hint.items().get(index)),
                )
            };
            return Ok(Data::Tuple(
                fields
                    .iter()
                    .enumerate()
                    .map(field)
                    .collect::<Attempt<_>>()?,
            )
            .into());
        };
        let hint = hint.and_then(Draft::many);
        let sizes = match *class {
            Class::Array => self.shape(clauses, *fixed, hint)?,
            _ => self.length(clauses, *fixed, role, hint.map(|hint| &*hint.sizes))?,
        };
        let layouts = [
            Layout::Standard,
            Layout::Standard,
            Layout::Transposed,
            Layout::Transposed,
            Layout::Standard,
            Layout::Reversed,
            Layout::Strided,
            Layout::Cropped,
            Layout::RowsReversed,
            Layout::RowsStrided,
        ];
        let layout = self
            .random
            .as_mut()
            .map(|random| random.pick(&layouts))
            .or(hint.map(|hint| hint.layout));
        let mut many = Many {
            sizes: Box::new(sizes),
            items: Vec::new(),
            layout: layout.unwrap_or(Layout::Standard),
        };
        let shape = many.shape();
        let most = if self.has_a_large_size {
            MOST_BY_CHOICE
        } else {
            MOST_ITEMS
        };
        let count = shape.iter().try_fold(1_usize, |count, &len| {
            count
                .checked_mul(len)
                .filter(|&count| count <= most && len <= most)
        });
        let count = count.ok_or_else(|| {
            Failure::Impossible(format!("{shape:?} is too large a size for a test"))
        })?;

        let depth = self.depth;
        self.depth += shape.len();
        let items = match *class {
            Class::Set | Class::Map => self.distinct_items(*class, item, clauses, count, hint),
            _ => self.items(item, clauses, role, &shape, hint),
        };
        self.depth = depth;
        many.items = items?;
        Ok(Data::Many(many).into())
    }

    fn distinct_items(
        &mut self,
        class: Class,
        kind: &Kind,
        clauses: &[&'a Spec],
        count: usize,
        hint: Option<&Many>,
    ) -> Attempt<Vec<Draft>> {
        let mut items = Vec::new();
        for index in 0..count {
            let hint = hint.and_then(|hint| hint.items.get(index));
            items.push(self.distinct(class, kind, clauses, &items, hint)?);
        }
        Ok(items)
    }

    /// Those of a list, a text or an array.
    fn items(
        &mut self,
        kind: &Kind,
        clauses: &[&'a Spec],
        role: &Role,
        shape: &[usize],
        hint: Option<&Many>,
    ) -> Attempt<Vec<Draft>> {
        let count = shape.iter().product();
        let is_by_position = |clause: &&Spec| matches!(clause, Spec::Axes(_) | Spec::Field(..));
        let are_alike = role.spread.is_none() && !clauses.iter().any(is_by_position);
        let pattern = match (&mut self.random, kind) {
            (Some(random), Kind::Scalar(_)) if are_alike => random.pick(&PATTERNS),
            _ => Pattern::Free,
        };
        let is_large = are_alike && self.random.is_some() && count > MOST_MADE_APART;
        let made_apart = if is_large { PALETTE } else { count };

        let hinted = |index| hint.and_then(|hint| hint.item_at(index, shape));
        let mut items: Vec<Draft> = Vec::with_capacity(count);
        self.draw_ordinary_numbers(pattern == Pattern::Ordinary);
        let filled = (0..made_apart).try_for_each(|index| {
            // Most of a large input that is being shrunk is one value, over and over.
            let repeats = are_alike
                && self.random.is_none()
                && index > 0
                && is_same_scalar(hinted(index), hinted(index - 1));
            let made = if repeats {
                items[index - 1].clone()
            } else {
                self.item_in_pattern(pattern, &items, |maker, model| {
                    maker.item(kind, clauses, (index, count), role, model.or(hinted(index)))
                })?
            };
            items.push(made);
            Ok(())
        });
        self.draw_ordinary_numbers(false);
        filled?;

        let is_sorted = matches!(pattern, Pattern::Sorted | Pattern::Rising);
        if is_sorted {
            items.sort_by_key(Draft::ordinal);
        }
        if let (true, Some(random)) = (is_large, &mut self.random) {
            let pick = |index| {
                if is_sorted {
                    index * PALETTE / count
                } else {
                    random.below(PALETTE)
                }
            };
            items = (0..count)
                .map(pick)
                .map(|picked| items[picked].clone())
                .collect();
        }
        Ok(items)
    }

    fn draw_ordinary_numbers(&mut self, is_ordinary: bool) {
        if let Some(random) = &mut self.random {
            random.is_ordinary = is_ordinary;
        }
    }

    /// The item that follows those `so_far`. `make` makes one, as near to a model as it can.
    fn item_in_pattern(
        &mut self,
        pattern: Pattern,
        so_far: &[Draft],
        make: impl Fn(&mut Self, Option<&Draft>) -> Attempt<Draft>,
    ) -> Attempt<Draft> {
        let like = match (pattern, so_far.first()) {
            (Pattern::Zero, _) => self.without_chance(|maker| make(maker, None)),
            (Pattern::Constant, Some(first)) => {
                self.without_chance(|maker| make(maker, Some(first)))
            }
            (Pattern::Rising, _) if so_far.len() < MOST_RISING => {
                let is_new = |item: &Draft| so_far.iter().all(|other| !other.equals(item));
                (0..8).filter_map(|_| make(self, None).ok()).find(is_new)
            }
            _ => None,
        };
        like.map_or_else(|| make(self, None), Ok)
    }

    fn length(
        &mut self,
        clauses: &[&'a Spec],
        fixed: Option<usize>,
        role: &Role,
        hint: Option<&Draft>,
    ) -> Attempt<Draft> {
        let is_rank =
            role.spread.is_some() || clauses.iter().any(|clause| matches!(clause, Spec::Axes(_)));
        let spread = if is_rank {
            SPREAD_OF_RANK
        } else {
            SPREADS[self.depth.min(SPREADS.len() - 1)]
        };
        let mut own = Role {
            spread: Some(spread),
            exactly: fixed,
            ..Role::default()
        };
        let mut runs = Vec::new();
        for clause in clauses {
            let Spec::Axes(axes) = clause else { continue };
            let run = axes.iter().find(|axis| matches!(axis, Axis::Run(_)));
            let beside_the_run = axes.len() - 1;
            let exactly = match run {
                Some(&Axis::Run(Some(name))) => {
                    match self.find(Key::RunLength(name)).map(Operand::number) {
                        Some(Number::Int(count)) => Some(beside_the_run + count as usize),
                        _ => {
                            runs.push((Key::RunLength(name), beside_the_run));
                            None
                        }
                    }
                }
                Some(_) => None,
                None => Some(axes.len()),
            };
            if own
                .exactly
                .zip(exactly)
                .is_some_and(|(one, other)| one != other)
            {
                return Err(Failure::Impossible(
                    "it cannot have the rank that its contract asks".into(),
                ));
            }
            own.exactly = own.exactly.or(exactly);
            own.at_least = own.at_least.max(beside_the_run);
        }
        let length = self.make(
            &SIZE,
            &inside!(clauses, Spec::Length(length) => length),
            &own,
            hint,
        )?;
        for (key, beside_the_run) in runs {
            self.case
                .known
                .push((key, Known::of(length.ordinal() as usize - beside_the_run)));
        }
        Ok(length)
    }

    /// An array's shape is made as a list of sizes.
    fn shape(
        &mut self,
        clauses: &[&'a Spec],
        rank: Option<usize>,
        hint: Option<&Many>,
    ) -> Attempt<Draft> {
        let shapes = inside!(clauses, Spec::Shape(shape) => shape);
        let lengths = inside!(clauses, Spec::Length(length) => length);
        let spread = SPREADS[(self.depth + usize::from(rank != Some(1))).min(SPREADS.len() - 1)];
        let role = Role {
            spread: Some(spread),
            ..Role::default()
        };
        let hint = hint.map(|hint| &*hint.sizes);
        if !lengths.is_empty() && shapes.is_empty() && rank.is_none_or(|rank| rank == 1) {
            return self.make(&SIZE, &lengths, &role, hint);
        }
        self.make(
            &Kind::Many {
                class: Class::List,
                items: Box::new(SIZE),
                fixed: rank,
            },
            &shapes,
            &role,
            hint,
        )
    }

    fn item(
        &mut self,
        kind: &Kind,
        clauses: &[&'a Spec],
        (index, count): (usize, usize),
        outer: &Role,
        hint: Option<&Draft>,
    ) -> Attempt<Draft> {
        let mut specs = Vec::new();
        let mut role = Role {
            spread: outer.spread,
            ..Role::default()
        };
        for clause in clauses {
            match clause {
                Spec::Each(spec) => specs.push(&**spec),
                Spec::Field(field, spec) if *field == index => specs.push(spec),
                Spec::Finite => specs.push(clause),
                Spec::Axes(axes) => {
                    let run = axes
                        .iter()
                        .position(|axis| matches!(axis, Axis::Run(_)))
                        .unwrap_or(axes.len());
                    let position = if index < run {
                        index
                    } else {
                        (index + axes.len()).saturating_sub(count).max(run)
                    };
                    role.spread = role.spread.or(Some(SPREADS[1]));
                    match &axes[position] {
                        Axis::One(size) => specs.push(size),
                        Axis::Run(name) => role.binds.extend(name.map(|name| Key::RunAxis {
                            run: name,
                            index: index - run,
                        })),
                    }
                }
                _ => {}
            }
        }
        self.make(kind, &specs, &role, hint)
    }

    /// An element of a set or an entry of a map that is not among the `others`.
    fn distinct(
        &mut self,
        class: Class,
        kind: &Kind,
        clauses: &[&'a Spec],
        others: &[Draft],
        hint: Option<&Draft>,
    ) -> Attempt<Draft> {
        fn key(class: Class, item: &Draft) -> Option<&Draft> {
            if class == Class::Map {
                item.items().first()
            } else {
                Some(item)
            }
        }

        let (key_kind, value_kind) = match kind {
            Kind::Tuple(entry) if class == Class::Map => (&entry[0], Some(&entry[1])),
            _ => (kind, None),
        };
        let keys = inside!(clauses, Spec::Each(key) => key);
        let role = Role::default();
        let known = self.case.known.len();
        for _ in 0..if self.random.is_some() {
            MOST_DRAWS / 10 + 8 * others.len()
        } else {
            1
        } {
            self.case.known.truncate(known);
            let made = self.make(
                key_kind,
                &keys,
                &role,
                hint.and_then(|hint| key(class, hint)),
            )?;
            if others
                .iter()
                .filter_map(|other| key(class, other))
                .any(|other| other.equals(&made))
            {
                continue;
            }
            let Some(value_kind) = value_kind else {
                return Ok(made);
            };
            let value = self.make(
                value_kind,
                &inside!(clauses, Spec::Values(value) => value),
                &role,
                hint.and_then(|hint| hint.items().get(1)),
            )?;
            return Ok(Data::Tuple(Vec::from([made, value])).into());
        }
        Err(Failure::Impossible(String::from(
            "there are too few different keys",
        )))
    }
}

/// For two hints.
fn is_same_scalar(one: Option<&Draft>, other: Option<&Draft>) -> bool {
    let (Some(one), Some(other)) = (one, other) else {
        return false;
    };
    match (&one.data, &other.data) {
        (Data::Unset, Data::Unset) => true,
        (Data::Scalar(a), Data::Scalar(b)) => {
            a.ordinal == b.ordinal && one.branches == other.branches
        }
        _ => false,
    }
}

fn spell(letters: impl Iterator<Item = char>) -> Draft {
    let items: Vec<Draft> = letters
        .map(|letter| Draft::scalar(char::SCALE, letter.ordinal()))
        .collect();
    Data::Many(Many {
        sizes: Box::new(Draft::scalar(usize::SCALE, items.len() as i128)),
        items,
        layout: Layout::Standard,
    })
    .into()
}
