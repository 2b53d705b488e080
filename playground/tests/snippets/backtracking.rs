use rxmatch::fancy::RegexBuilder;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let regex = RegexBuilder::new(r"(?i)(\w)\1")
        .perl(true)
        .build()?;
    let text = "aA";
    for found in regex.captures_iter(text) {
        let found = found?;
        let groups: Vec<_> = found.iter().map(|group| group.map(|it| it.as_str())).collect();
        println!("{groups:?}");
    }
    Ok(())
}
