use rxmatch::Regex;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let regex = Regex::new("(?:0|1)*1")?;
    let text = "0 \"01\"\n";
    for found in regex.find_iter(text) {
        println!("{:?} at {:?}", found.as_str(), found.range());
    }
    Ok(())
}
