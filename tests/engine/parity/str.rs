// What only the `str` API has.

pub(super) fn only_str() -> Transcript {
    let mut log = Transcript::default();
    note!(log:
        Regex::new("é+").unwrap().find("aéé").unwrap().as_str(),
        Regex::new("").unwrap().split("aé中").collect::<Vec<_>>(),
        escape(&('\0'..='é').collect::<String>()),
    );
    log
}
