//! Validating JSON. With `fallible`, bad input is an error and not a panic.

use std::error::Error;

use contracts_runtime::{contract, new_contract};
use serde_json::Value;

new_contract!(port = "described_as('a port number', int,1..=65535)");
new_contract!(backend for Value = "attr(host: str[>0]; port: port; weight: maybe(number,>0))");

#[contract(
    fallible,
    config = "attr(policy: 'random'|'round-robin'; backends: list[>0](backend))"
)]
fn addresses(config: &Value) -> Result<Vec<String>, Box<dyn Error>> {
    let address = |backend: &Value| {
        format!(
            "{}:{}",
            backend["host"].as_str().unwrap_or_default(),
            backend["port"]
        )
    };
    Ok(config["backends"]
        .as_array()
        .into_iter()
        .flatten()
        .map(address)
        .collect())
}

fn main() -> Result<(), Box<dyn Error>> {
    let text =
        r#"{"policy": "random", "backends": [{"host": "db", "port": 5432, "weight": null}]}"#;
    let found = addresses(&serde_json::from_str(text)?)?;
    assert_eq!(found, ["db:5432"]);
    println!("{found:?}\n");

    let error = addresses(&serde_json::from_str(&text.replace("5432", "75432"))?).unwrap_err();
    assert!(error.to_string().contains("config.backends[0].port"));
    println!("{error}");
    Ok(())
}

#[test]
fn runs() -> Result<(), Box<dyn Error>> {
    main()
}
