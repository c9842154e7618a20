//! A recipe as a proptest strategy.

use alloc::format;
use alloc::rc::Rc;
use core::cell::Cell;
use core::fmt::{self, Debug};

use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::arena::Arena;
use super::maker::Case;
use super::random::Random;
use super::recipe::{Made, Recipe};
use super::shrink::Shrinker;
use super::shrink_foreign::ForeignShrinker;

/// What `inputs!` gives.
pub struct Inputs<'c, T> {
    recipe: Rc<Recipe<'c>>,
    finish: fn(&Made<'_>) -> Option<T>,
}

pub struct Tree<'c, T> {
    inputs: Inputs<'c, T>,
    current: Case,
    stage: Stage,
    /// The current case is the shrinker's proposal, and not its best.
    is_proposal: bool,
    /// Whether the current case has been asked for.
    was_tried: Cell<bool>,
}

/// The stages of shrinking, in order.
enum Stage {
    Unshrunk,
    Drafts(Shrinker),
    Foreign(ForeignShrinker),
    /// Smaller values from the strategies may allow smaller drafts.
    DraftsAgain(Shrinker),
}

impl Stage {
    fn propose(&mut self, current: &Case, recipe: &Recipe<'_>) -> Option<Case> {
        loop {
            *self = match self {
                Stage::Unshrunk => Stage::Drafts(Shrinker::new(current.clone())),
                Stage::Drafts(shrinker) => match shrinker.propose(recipe) {
                    None => Stage::Foreign(ForeignShrinker::new(shrinker.best())?),
                    proposal => return proposal,
                },
                Stage::Foreign(shrinker) => match shrinker.propose(recipe) {
                    None => Stage::DraftsAgain(Shrinker::new(shrinker.restore_best().clone())),
                    proposal => return proposal,
                },
                Stage::DraftsAgain(shrinker) => return shrinker.propose(recipe),
            };
        }
    }

    fn accept(&mut self, case: Case) {
        match self {
            Stage::Unshrunk => {}
            Stage::Drafts(shrinker) | Stage::DraftsAgain(shrinker) => shrinker.accept(case),
            Stage::Foreign(shrinker) => shrinker.accept(case),
        }
    }

    fn restore_best(&mut self, current: &mut Case) {
        match self {
            Stage::Unshrunk => {}
            Stage::Drafts(shrinker) | Stage::DraftsAgain(shrinker) => {
                current.clone_from(shrinker.best())
            }
            Stage::Foreign(shrinker) => current.clone_from(shrinker.restore_best()),
        }
    }
}

impl<'c> Recipe<'c> {
    pub fn strategy<T>(self, finish: fn(&Made<'_>) -> Option<T>) -> Inputs<'c, T> {
        Inputs {
            recipe: Rc::new(self),
            finish,
        }
    }
}

impl Case {
    pub(super) fn with<R>(&self, use_inputs: impl FnOnce(&Made<'_>) -> R) -> R {
        use_inputs(&Made {
            inputs: &self.inputs,
            known: &self.known,
            candidate: None,
            arena: &Arena::default(),
        })
    }
}

impl<T> Clone for Inputs<'_, T> {
    fn clone(&self) -> Self {
        Inputs {
            recipe: Rc::clone(&self.recipe),
            finish: self.finish,
        }
    }
}

impl<T> Debug for Inputs<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Inputs").finish_non_exhaustive()
    }
}

impl<'c, T: Debug> Strategy for Inputs<'c, T> {
    type Tree = Tree<'c, T>;
    type Value = T;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let mut random = Random::new(proptest::num::u64::ANY.new_tree(runner)?.current());
        let current = self
            .recipe
            .draw(&mut random)
            .map_err(|reason| format!("no input was found that meets the contracts: {reason}"))?;
        Ok(Tree {
            inputs: self.clone(),
            current,
            stage: Stage::Unshrunk,
            is_proposal: false,
            was_tried: Cell::new(false),
        })
    }
}

impl<T> Tree<'_, T> {
    /// Gives whether there is another proposal. If not, the best case is the current one.
    fn advance(&mut self) -> bool {
        let proposal = self.stage.propose(&self.current, &self.inputs.recipe);
        self.is_proposal = proposal.is_some();
        self.was_tried.set(false);
        match proposal {
            Some(proposal) => self.current = proposal,
            None => self.stage.restore_best(&mut self.current),
        }
        self.is_proposal
    }
}

impl<T: Debug> ValueTree for Tree<'_, T> {
    type Value = T;

    fn current(&self) -> T {
        self.was_tried.set(true);
        self.current
            .with(self.inputs.finish)
            .expect("a case has all its inputs")
    }

    fn simplify(&mut self) -> bool {
        if self.is_proposal {
            self.stage.accept(self.current.clone());
        }
        self.advance()
    }

    fn complicate(&mut self) -> bool {
        if !self.is_proposal {
            return false;
        }
        if self.was_tried.get() {
            self.advance();
        } else {
            // When proptest reaches a limit, it calls this until it gives `false`, and tries nothing.
            self.stage.restore_best(&mut self.current);
            self.is_proposal = false;
        }
        true
    }
}
