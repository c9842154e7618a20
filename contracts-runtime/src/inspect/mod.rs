//! How a type is seen: lenses, the probes that choose them, refusals, and the impls for each type.

#[macro_use]
mod lens;
#[macro_use]
mod path;
#[macro_use]
mod types;

mod axes;
mod dynamic;
mod follow;
pub mod kinds;
mod ladder;
mod lengths;
mod libraries;
pub mod needs;
pub mod operators;
mod pick;
mod probe;
mod sight;
mod spare;
mod structure;
mod survey;
pub mod tree;
#[warn(missing_docs)]
mod value;

pub use self::axes::{AsAxes, Axes};
pub use self::dynamic::{AxisFacts, Inspect, View};
pub use self::kinds::Unknown;
pub(crate) use self::ladder::ladder;
pub use self::lens::{Fields, Keyed, Lens, Never, Unreadable};
pub use self::path::{
    Answer, Derefs, Everything, Item, Key, Kind, Mapped, No, NoOperators, Optionals, Path,
    References, Target, Through, With, Wrapper, Yes,
};
pub use self::probe::{probe, strip};
pub use self::sight::{SIZE, Sight, Size};
pub use self::spare::Spare;
pub(crate) use self::spare::spare;
pub use self::survey::{Done, Finished, Survey, survey};
pub use self::tree::{Items, Tree};
pub use self::types::{Behind, Flattened, FromMember, Member};
pub use self::value::{Array, List, Map, Set, Value, kind};
