//! The names by which specs refer to each other's values.

/// What has a value while inputs are made.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    Input(&'static str),
    Variable(&'static str),
    /// A variable of a named contract, which is not its user's variable of the same name.
    Private(&'static str),
    /// How many axes `B...` has.
    RunLength(&'static str),
    RunAxis {
        run: &'static str,
        index: usize,
    },
}

impl Key {
    pub(super) fn name(self) -> &'static str {
        match self {
            Key::Input(name)
            | Key::Variable(name)
            | Key::Private(name)
            | Key::RunLength(name)
            | Key::RunAxis { run: name, .. } => name,
        }
    }

    /// Whether it is an upper-case variable.
    pub(super) fn is_integer(self) -> bool {
        matches!(self, Key::Variable(name) | Key::Private(name) if name.starts_with(char::is_uppercase))
    }

    /// The variable that it is, or is a part of.
    pub(super) fn whole(self) -> Key {
        match self {
            Key::RunLength(run) | Key::RunAxis { run, .. } => Key::Variable(run),
            Key::Input(_) | Key::Variable(_) | Key::Private(_) => self,
        }
    }
}
