//! The language's words as functions. A macro cannot tell `flaot64` from the user's predicate, but
//! with these in scope, rustc says what was meant.

macro_rules! keywords {
    ($($keyword:ident)*) => {$(pub fn $keyword() {})*};
}

keywords! {
    bool char number int uint float complex complex64 complex128
    int8 int16 int32 int64 i128 isize uint8 uint16 uint32 uint64 u128 usize float16 bfloat16 float32 float64
    array attr bytes collection converting described_as dict finite isinstance list map matching maybe ndarray
    pi satisfying seq set shape str string tuple unicode
}
