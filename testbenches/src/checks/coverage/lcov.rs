//! Coverage as an LCOV tracefile, for `genhtml`, editors and CI services.

use super::report::{Coverage, Covered, Status, figures};
use gatepress_hdl::internal::SourceFile;
use gatepress_netlist::internal::{Point, Target};
use std::fmt::Write;
use std::path::{self, Path, PathBuf};
use std::{fs, io};

impl Coverage {
    /// The text of a tracefile. It names each source file where it lies, if that still has the text
    /// that was compiled, and otherwise a copy that this writes under the folder `copies`.
    pub fn lcov(&self, copies: &Path) -> io::Result<String> {
        let mut text = String::new();
        for file in &self.files {
            let counts = |own: &&(_, Status)| matches!(own.1, Status::Covered | Status::Missed(_));
            let points = self.points_in(Some(file.name)).iter().filter(counts);
            let points = Vec::from_iter(points.cloned());
            if !points.is_empty() {
                let path = path::absolute(locate(file, copies)?)?;
                text += &format!("TN:{}\nSF:{}\n", self.module, path.display());
                write_records(&mut text, &points).map_err(io::Error::other)?;
            }
        }
        Ok(text)
    }
}

fn locate(file: &SourceFile, copies: &Path) -> io::Result<PathBuf> {
    if fs::read_to_string(file.path).is_ok_and(|text| text.lines().eq(file.text.lines())) {
        return Ok(file.path.into());
    }
    // A name may climb out of its package, and the copy must stay in its folder.
    let steps = Path::new(file.name).components();
    let inner = PathBuf::from_iter(steps.filter(|step| matches!(step, path::Component::Normal(_))));
    let copy = copies.join(inner);
    fs::create_dir_all(copy.parent().unwrap_or(copies))?;
    fs::write(&copy, format!("{}\n", file.text))?;
    Ok(copy)
}

/// A line of branches is hit if one of them is. A field's line is hit if all its points are.
fn write_records(text: &mut String, points: &[(Point, Status)]) -> std::fmt::Result {
    let mut lines = Covered::default();
    for own in points.chunk_by(|a, b| a.0.place == b.0.place) {
        let line = own[0].0.place.unwrap_or_default().line;
        let [branches, toggles, states] = figures(own);
        let is_hit = match branches.total {
            0 => toggles.hit + states.hit == own.len(),
            _ => branches.hit > 0,
        };
        let arms = (own.iter()).filter(|(point, _)| matches!(point.target, Target::Branch { .. }));
        for (number, (_, status)) in arms.enumerate() {
            let taken = match status {
                Status::Covered => "1",
                _ if is_hit => "0",
                _ => "-",
            };
            writeln!(text, "BRDA:{line},0,{number},{taken}")?;
        }
        writeln!(text, "DA:{line},{}", u8::from(is_hit))?;
        lines.hit += usize::from(is_hit);
        lines.total += 1;
    }
    let [branches, ..] = figures(points);
    writeln!(text, "BRF:{}\nBRH:{}", branches.total, branches.hit)?;
    writeln!(text, "LF:{}\nLH:{}\nend_of_record", lines.total, lines.hit)
}
