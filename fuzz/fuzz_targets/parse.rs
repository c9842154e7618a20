#![no_main]

use contracts_grammar::__private::hir;
use contracts_grammar::__private::resolve::{self, Check, Runs, Stage, Surroundings};
use contracts_grammar::parse;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let contract = match parse(text) {
        Ok(contract) => contract,
        Err(error) => return assert!(error.to_string().contains('^')),
    };
    // Printing may add a few bytes, and so pass the limit.
    let printed = contract.to_string();
    assert!(
        printed.len() > 4096 || parse(&printed).is_ok_and(|again| again == contract),
        "{printed}"
    );

    let contract = match hir::read(text) {
        Ok(contract) => contract,
        Err(error) => return assert!(error.to_string().contains('^')),
    };
    let text = text.to_owned();
    let check = Check {
        text,
        contract,
        parameter: None,
        stage: Stage::Entry,
        runs: Runs::Always,
        is_optional: false,
        guards: Vec::new(),
    };
    for (_, error) in resolve::plan(&mut [check], &Surroundings::default())
        .err()
        .unwrap_or_default()
    {
        assert!(error.to_string().contains('^'));
    }
});
