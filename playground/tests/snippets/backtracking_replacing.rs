use rxmatch::fancy::RegexBuilder;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let regex = RegexBuilder::new(r"(\w)\1")
        .perl(true)
        .build()?;
    let text = "aa";
    print!("{}", regex.try_replacen(text, 0, "$1")?);
    Ok(())
}
