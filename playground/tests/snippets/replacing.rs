use rxmatch::RegexBuilder;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let regex = RegexBuilder::new("\\\"#\n(a++)")
        .perl(true)
        .build()?;
    let text = "\"#\naa";
    print!("{}", regex.replace_all(text, r"\$1"));
    Ok(())
}
