//! Which parts a lens sees in a value.

use core::marker::PhantomData;

pub struct Leaf;
pub struct HasItems<I>(PhantomData<I>);
pub struct HasEntries<K, V>(PhantomData<(K, V)>);
pub struct HasFields<Types>(PhantomData<Types>);
/// For a type that holds itself, and whose parts' trees are written out.
pub struct Closed<I, K, M, F>(PhantomData<(I, K, M, F)>);
