//! indexmap's maps and sets.

use indexmap::{IndexMap, IndexSet};

set!(IndexSet<T, S>);
map!(IndexMap<K, V, S>);
