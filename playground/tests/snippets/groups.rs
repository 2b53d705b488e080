use rxmatch::RegexBuilder;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let regex = RegexBuilder::new(r#""(\w+)""#)
        .case_insensitive(true)
        .multi_line(true)
        .dot_matches_new_line(true)
        .ignore_whitespace(true)
        .swap_greed(true)
        .build()?;
    let text = "\"a\"";
    for found in regex.captures_iter(text) {
        let groups: Vec<_> = found.iter().map(|group| group.map(|it| it.as_str())).collect();
        println!("{groups:?}");
    }
    Ok(())
}
