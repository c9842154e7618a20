//! Makes drafts that meet their contracts: at random, or as near to a hint as they allow.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::draft::{Data, Draft};
use super::foreign::Source;
use super::input::Kind;
use super::key::Key;
use super::random::Random;
use super::recipe::{Entry, Question, Recipe, Reply};
use super::spec::{Known, Relation, Spec, Term};
use crate::number::notation::Reader;
use crate::number::{Class, Expr, Operand, Scalar, relate};

/// How much work may be thrown away for one set of inputs, counted in values.
const MOST_WASTE: usize = 100_000;
/// What a failed check of all the inputs counts as.
const COST_OF_A_CHECK: usize = 10;
/// How often one value is drawn again before the inputs round it are.
pub(super) const MOST_DRAWS: usize = 1000;
const DRAWS_BEFORE_A_SEARCH: usize = 30;

/// A set of inputs that meets its contracts.
#[derive(Clone)]
pub(super) struct Case {
    pub inputs: Vec<Option<Draft>>,
    pub known: Vec<(Key, Known)>,
}

/// proptest asks for this, but is only ever shown the inputs that are built from a case.
impl core::fmt::Debug for Case {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Case").finish_non_exhaustive()
    }
}

pub(super) enum Failure {
    /// Drawing the same value again may help.
    Rejected(String),
    Impossible(String),
}

pub(super) type Attempt<T> = Result<T, Failure>;

/// What the value round a value asks of it.
#[derive(Clone, Default)]
pub(super) struct Role {
    /// For a size, and for a list of them: how far it may stray from the least that it can be.
    pub spread: Option<usize>,
    pub at_least: usize,
    pub exactly: Option<usize>,
    /// Variables that it binds or must equal.
    pub binds: Vec<Key>,
}

impl Role {
    /// All that the value binds or must equal: by its own clauses, and by this role.
    pub fn keys_with(&self, clauses: &[&Spec]) -> Vec<Key> {
        let mut keys = Vec::new();
        for clause in clauses {
            if let Spec::Bind(key) = clause {
                keys.push(*key);
            }
        }
        keys.extend(&self.binds);
        keys
    }
}

pub(super) struct Maker<'a> {
    pub recipe: &'a Recipe<'a>,
    /// Without it, each choice follows the hint, or else is the simplest.
    pub random: Option<&'a mut Random>,
    pub case: Case,
    /// The variables of the case that gave the hints.
    pub wanted: &'a [(Key, Known)],
    /// Those of the branches and elements in hand.
    pub relations: Vec<&'a Relation>,
    /// The variables that are being drawn.
    pub drawing: Vec<Key>,
    /// How many containers are round the value in hand.
    pub depth: usize,
    /// How many values have been made, and how many of those were thrown away.
    pub work: usize,
    pub waste: usize,
    /// A filter has rejected the value in hand many times, so its sizes must range further.
    pub is_searching: bool,
    /// A size of this case is larger than most. One is enough, since sizes multiply.
    pub has_a_large_size: bool,
}

impl Recipe<'_> {
    /// Gives the last reason if it has tried for long enough.
    pub(super) fn draw(&self, random: &mut Random) -> Result<Case, String> {
        let mut maker = Maker::new(self, Some(random), &[]);
        loop {
            match maker.make_all(&[]) {
                Err(Failure::Rejected(reason) | Failure::Impossible(reason))
                    if maker.has_tried_too_long() =>
                {
                    return Err(reason);
                }
                Err(_) => maker.waste += COST_OF_A_CHECK + core::mem::take(&mut maker.work),
                Ok(()) => return Ok(maker.case),
            }
        }
    }

    /// The valid case that is nearest to an edited one.
    pub(super) fn repair(&self, edited: &Case) -> Option<Case> {
        let mut maker = Maker::new(self, None, &edited.known);
        maker.make_all(&edited.inputs).ok().map(|()| maker.case)
    }
}

impl<'a> Maker<'a> {
    fn new(
        recipe: &'a Recipe<'a>,
        random: Option<&'a mut Random>,
        wanted: &'a [(Key, Known)],
    ) -> Self {
        let case = Case {
            inputs: Vec::new(),
            known: Vec::new(),
        };
        Maker {
            recipe,
            random,
            case,
            wanted,
            relations: Vec::new(),
            drawing: Vec::new(),
            depth: 0,
            work: 0,
            waste: 0,
            is_searching: false,
            has_a_large_size: false,
        }
    }

    pub fn has_tried_too_long(&self) -> bool {
        self.waste > MOST_WASTE
    }

    fn make_all(&mut self, hints: &[Option<Draft>]) -> Attempt<()> {
        self.case = Case {
            inputs: alloc::vec![None; self.recipe.entries.len()],
            known: Vec::new(),
        };
        self.relations = self.recipe.relations.iter().collect();
        self.has_a_large_size = false;
        for entry in &self.recipe.entries {
            let role = Role {
                binds: Vec::from([Key::Input(entry.name)]),
                ..Role::default()
            };
            let hint = hints.get(entry.index);
            let explain = |(Failure::Rejected(reason) | Failure::Impossible(reason))| {
                Failure::Impossible(format!(
                    "for `{}`{}, {reason}",
                    entry.name,
                    entry.describe_contracts()
                ))
            };
            let specs = [&entry.spec];
            let draft = match self.twin_of_an_earlier_input(&entry.kind, &specs, &role) {
                Some(twin) => twin,
                None => self
                    .make(&entry.kind, &specs, &role, hint.and_then(Option::as_ref))
                    .map_err(explain)?,
            };
            self.case.inputs[entry.index] = Some(draft);
            if let Kind::Foreign(_) = entry.kind {
                self.learn_from(
                    entry.outline,
                    &[&entry.spec, &Spec::Bind(Key::Input(entry.name))],
                );
            }
        }
        match self.ask(Question::Check, None) {
            Some(Reply::Violated(violation)) => Err(Failure::Rejected(violation.to_string())),
            Some(Reply::Panicked(message)) if !self.recipe.passes_on_panics => Err(
                Failure::Rejected(format!("the Rust code in a contract panicked: {message}")),
            ),
            _ => Ok(()),
        }
    }

    /// Two containers that are drawn apart are hardly ever equal, so at times one copies the other.
    fn twin_of_an_earlier_input(
        &mut self,
        kind: &Kind,
        specs: &[&'a Spec],
        role: &Role,
    ) -> Option<Draft> {
        let is_alike = |entry: &&Entry| matches!(kind, Kind::Many { .. }) && entry.kind.is(kind);
        let mut alike = self.recipe.entries.iter().filter(is_alike);
        let model = alike.find_map(|entry| self.case.inputs[entry.index].as_ref())?;
        if self.random.as_mut()?.below(16) != 0 {
            return None;
        }
        let model = model.clone();
        self.without_chance(|maker| maker.make(kind, specs, role, Some(&model)))
    }

    /// Runs `make` with no random choices, and forgets what it has bound if it fails.
    pub fn without_chance(
        &mut self,
        make: impl FnOnce(&mut Self) -> Attempt<Draft>,
    ) -> Option<Draft> {
        let known = self.case.known.len();
        let random = self.random.take();
        let made = make(self).ok();
        self.random = random;
        if made.is_none() {
            self.case.known.truncate(known);
        }
        made
    }

    pub fn ask(&self, question: Question, candidate: Option<(&Kind, &Draft)>) -> Option<Reply> {
        self.recipe
            .ask(question, &self.case.inputs, &self.case.known, candidate)
    }

    /// A value that a filter rejects is drawn again, and nothing else is.
    pub fn make(
        &mut self,
        kind: &Kind,
        specs: &[&'a Spec],
        role: &Role,
        hint: Option<&Draft>,
    ) -> Attempt<Draft> {
        let known = self.case.known.len();
        let hint = hint.filter(|hint| !matches!(hint.data, Data::Unset));
        let waste = self.waste;
        let was_searching = self.is_searching;
        let mut draws = 0;
        let made = loop {
            let work = self.work;
            self.work += 1;
            draws += 1;
            self.is_searching = draws > DRAWS_BEFORE_A_SEARCH || was_searching && self.depth == 0;
            match self.make_once(kind, specs, role, hint) {
                Err(Failure::Rejected(_))
                    if self.random.is_some()
                        && draws < MOST_DRAWS
                        && !self.has_tried_too_long() =>
                {
                    self.waste += self.work - work;
                    self.case.known.truncate(known);
                }
                Err(Failure::Rejected(reason)) => break Err(Failure::Impossible(reason)),
                made => break made,
            }
        };
        self.is_searching = was_searching;
        if made.is_ok() {
            // The limit is for a value that cannot be found, and not for an array of many that can.
            self.waste = waste;
        }
        made
    }

    fn make_once(
        &mut self,
        kind: &Kind,
        specs: &[&'a Spec],
        role: &Role,
        hint: Option<&Draft>,
    ) -> Attempt<Draft> {
        let Kind::Option(inner) = kind else {
            return self.choose(
                kind,
                specs.iter().rev().copied().collect(),
                Vec::new(),
                Vec::new(),
                role,
                hint,
            );
        };
        let may_be_none = specs.iter().all(|spec| spec.allows_none(true));
        let known = self.case.known.len();
        let wants_none = match &mut self.random {
            Some(random) => random.below(4) == 0,
            None => hint.is_none_or(|hint| matches!(hint.data, Data::None)),
        };
        if !(may_be_none && wants_none) {
            match self.make_once(inner, specs, role, hint) {
                Err(Failure::Impossible(_)) if may_be_none => self.case.known.truncate(known),
                made => {
                    return made.map(|draft| Draft {
                        may_be_none,
                        ..draft
                    });
                }
            }
        }
        Ok(Data::None.into())
    }

    /// Takes `todo` apart into `clauses`, with one branch of each `|`. If that fails, it tries the next.
    fn choose(
        &mut self,
        kind: &Kind,
        mut todo: Vec<&'a Spec>,
        mut clauses: Vec<&'a Spec>,
        taken: Vec<usize>,
        role: &Role,
        hint: Option<&Draft>,
    ) -> Attempt<Draft> {
        let branches = loop {
            match todo.pop() {
                None => {
                    return self
                        .construct(kind, &clauses, role, hint)
                        .map(|draft| Draft {
                            branches: taken,
                            ..draft
                        });
                }
                Some(Spec::All(parts)) => todo.extend(parts.iter().rev()),
                Some(spec @ Spec::Any(branches))
                    if !(kind.class().overlaps(SCALARS) && spec.is_test()) =>
                {
                    break branches;
                }
                Some(spec) => {
                    todo.extend(if let Spec::Local(_, inner) = spec {
                        Some(&**inner)
                    } else {
                        None
                    });
                    clauses.push(spec);
                }
            }
        };
        let first = match &mut self.random {
            Some(random) => random.below(branches.len().max(1)),
            None => hint
                .and_then(|hint| hint.branches.get(taken.len()).copied())
                .unwrap_or(0),
        };
        let known = self.case.known.len();
        let mut failure = Failure::Impossible("`#` holds for nothing".into());
        for branch in (0..branches.len()).map(|offset| (first + offset) % branches.len()) {
            let todo = [&todo[..], &[&branches[branch]]].concat();
            let taken = [&taken[..], &[branch]].concat();
            match self.choose(kind, todo, clauses.clone(), taken, role, hint) {
                Err(Failure::Impossible(reason)) if !self.has_tried_too_long() => {
                    failure = Failure::Impossible(reason)
                }
                made => return made,
            }
            self.waste += 1;
            self.case.known.truncate(known);
        }
        Err(failure)
    }

    fn construct(
        &mut self,
        kind: &Kind,
        clauses: &[&'a Spec],
        role: &Role,
        hint: Option<&Draft>,
    ) -> Attempt<Draft> {
        let known = self.case.known.len();
        let outer = self.relations.len();
        for clause in clauses {
            match clause {
                Spec::Is(class) if !class.overlaps(kind.class()) => {
                    return Err(Failure::Impossible(
                        "its type cannot meet the contract".into(),
                    ));
                }
                Spec::Relate(relation) => self.relations.push(relation),
                _ => {}
            }
        }
        let made = match kind {
            Kind::Scalar(_) | Kind::NonZero(_) => self.scalar(kind, clauses, role, hint),
            Kind::Foreign(source) => self.foreign(source, hint),
            Kind::Option(_) | Kind::Tuple(_) | Kind::Many { .. } => {
                self.container(kind, clauses, role, hint)
            }
        };
        let own = self.relations.split_off(outer);
        let draft: Draft = made?.into();
        if own
            .into_iter()
            .any(|relation| self.holds(relation) == Some(false))
        {
            return Err(Failure::Impossible(format!(
                "{} meet its relations",
                self.describe_bound(known)
            )));
        }
        for clause in clauses {
            if let Spec::Filter(filter) = clause
                && let Some(Reply::Holds(false) | Reply::Panicked(_)) =
                    self.ask(Question::Filter(*filter), Some((kind, &draft)))
            {
                return Err(Failure::Rejected(
                    "no value that was drawn passed the Rust code or the `!` in its contract"
                        .into(),
                ));
            }
        }
        let is_local = |key: Key| {
            clauses
                .iter()
                .any(|clause| matches!(clause, Spec::Local(keys, _) if keys.contains(&key.whole())))
        };
        self.forget(known, is_local);
        Ok(draft)
    }

    /// Drops the local variables among those that were bound after the first `known`.
    pub fn forget(&mut self, known: usize, is_local: impl Fn(Key) -> bool) {
        let mut bound = self.case.known.split_off(known);
        bound.retain(|(key, _)| !is_local(*key));
        self.case.known.extend(bound);
    }

    fn foreign(&mut self, source: &Source, hint: Option<&Draft>) -> Attempt<Data> {
        let Some(random) = &mut self.random else {
            let hinted = hint
                .map(|hint| hint.data.clone())
                .filter(|data| matches!(data, Data::Foreign(_)));
            return hinted.ok_or_else(|| Failure::Impossible("it has no simplest value".into()));
        };
        source
            .draw(random.seed())
            .map(Data::Foreign)
            .map_err(|reason| {
                // A strategy only gives up after many tries of its own.
                self.waste += MOST_WASTE;
                Failure::Impossible(format!("its strategy gave up: {reason}"))
            })
    }

    fn describe_bound(&self, since: usize) -> String {
        let names: Vec<&str> = self.case.known[since..]
            .iter()
            .map(|(key, _)| key.name())
            .collect();
        format!("no values of `{}`", names.join("`, `"))
    }

    pub fn find(&self, key: Key) -> Option<&Known> {
        let found = self.case.known.iter().rfind(|(known, _)| *known == key);
        found.map(|(_, value)| value)
    }

    /// An input that is a container.
    fn whole_input(&self, key: Key) -> Option<Known> {
        let entry = self
            .recipe
            .entries
            .iter()
            .find(|entry| key == Key::Input(entry.name))?;
        let draft = self.case.inputs[entry.index].as_ref()?;
        matches!(draft.data, Data::Many(_) | Data::Tuple(_))
            .then(|| Known::Whole(entry.kind.clone(), draft.clone()))
    }

    /// `None` if it reads what has no value yet.
    pub fn evaluate(&self, term: &Term) -> Option<Known> {
        match term {
            Term::Known(known) => Some(known.clone()),
            Term::Read(key) => self.find(*key).cloned().or_else(|| self.whole_input(*key)),
            Term::Computed { question, .. } => {
                match self.ask(Question::Computed(*question), None)? {
                    Reply::Value(known) => Some(known),
                    Reply::Outline(_)
                    | Reply::Holds(_)
                    | Reply::Violated(_)
                    | Reply::Panicked(_) => None,
                }
            }
            Term::Arithmetic { expr, operands } => {
                self.evaluate_with(Expr::read(Reader(expr)), operands)
            }
        }
    }

    /// `operands` has a term for each name that `expr` reads.
    pub fn evaluate_with(&self, expr: Expr, operands: &[(&'static str, Term)]) -> Option<Known> {
        let mut values = Vec::new();
        for (name, operand) in operands {
            if expr.find_name(&|read| read == *name).is_some() {
                values.push((*name, self.evaluate(operand)?));
            }
        }
        let read = |name: &str| {
            let found = values.iter().find(|(known, _)| *known == name);
            found.map_or(Scalar::Other, |(_, value)| value.scalar())
        };
        Some(Known::of(expr.evaluate(&read)))
    }

    pub fn holds(&self, relation: &Relation) -> Option<bool> {
        let left = self.evaluate(&relation.left).filter(Known::is_scalar)?;
        let right = self.evaluate(&relation.right).filter(Known::is_scalar)?;
        Some(relate(left, relation.comparator, right))
    }
}

const SCALARS: Class = Class::Number.or(Class::Bool).or(Class::Char);
