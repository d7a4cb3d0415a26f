//! Any text is an error, or a function that prints and reads back.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Err(error) = lang::infix::parse_equation(text, &["x".into()]) {
        assert_eq!(error.to_string().lines().count(), 3);
    }
    for f in lang::read(text).into_iter().flatten().filter_map(|it| it.function.ok()) {
        let printed = f.body.infix(&f.arguments).to_string();
        match lang::infix::parse_term(&printed, &f.arguments) {
            Ok(term) => assert_eq!(term.infix(&f.arguments).to_string(), printed),
            Err(error) => assert_eq!(error.kind(), lang::ErrorKind::Limit, "{error}"),
        }
        assert!(f.arguments.iter().all(|name| lang::fpcore::is_symbol(name)));
    }
});
