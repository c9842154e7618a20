//! A body that must be inlined into its caller, to be compiled with that caller's vectors.

#[contracts_runtime::contract(values = "list[>0]", returns = ">9")]
#[inline(always)]
fn kernel(values: &[u32]) -> u32 {
    if values.len() == 1 {
        return 10;
    }
    values.iter().fold(0, |sum, value| {
        sum ^ value.wrapping_mul(*value).rotate_left(7)
    })
}

#[target_feature(enable = "avx2")]
#[unsafe(no_mangle)]
pub fn wide(values: &[u32]) -> u32 {
    kernel(values)
}

#[unsafe(no_mangle)]
pub fn narrow(values: &[u32]) -> u32 {
    kernel(values)
}
