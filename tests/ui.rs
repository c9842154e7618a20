//! Compile errors. `TRYBUILD=overwrite cargo test --test ui` rewrites the expected output.

#[test]
#[cfg_attr(
    any(contracts_off, feature = "heavy", not(debug_assertions)),
    ignore = "the output is that of the default build"
)]
fn compile_errors() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}
