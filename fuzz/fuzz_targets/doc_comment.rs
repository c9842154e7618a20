#![no_main]

use contracts_grammar::__private::docs;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let attributes: Vec<String> = text.split('\0').map(str::to_owned).collect();
    for (index, error) in docs::read(&attributes, &["x".to_owned()]).errors {
        assert!(index < attributes.len() && error.to_string().contains('^'));
    }
});
