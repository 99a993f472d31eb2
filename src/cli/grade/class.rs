//! Grades submissions side by side, and keeps each result as soon as it is known.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use indicatif::{ProgressBar, ProgressStyle};
use tempfile::NamedTempFile;

use crate::grade::Marks;
use crate::source::Diagnostic;
use crate::terminal::files::unreadable;

/// The entries of a folder in order, but for hidden ones and the litter of archives.
pub fn entries(folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let read =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = read.map_err(|error: io::Error| unreadable(folder, &error))?;
    paths.retain(|path| !name(path).starts_with('.') && name(path) != "__MACOSX");
    paths.sort();
    Ok(paths)
}

pub fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// A bar on standard error, if that is a terminal.
pub fn progress_bar(length: usize, words: String) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} [{wide_bar}] {pos}/{len}")
        .unwrap_or(ProgressStyle::default_bar());
    ProgressBar::new(length as u64).with_style(style.progress_chars("=> ")).with_message(words)
}

/// Calls `grade` for each number below `count` on `jobs` threads, and `keep` on this one with each result.
pub fn in_parallel(
    count: usize,
    jobs: usize,
    grade: impl Fn(usize) -> Marks + Sync,
    mut keep: impl FnMut(usize, Marks),
) {
    let next = AtomicUsize::new(0);
    let (sender, results) = mpsc::channel();
    thread::scope(|scope| {
        for sender in vec![sender; jobs.min(count)] {
            let next = &next;
            let grade = &grade;
            scope.spawn(move || {
                let mine = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
                    .take_while(|&at| at < count);
                mine.map(|at| (at, grade(at))).try_for_each(|result| sender.send(result).ok())
            });
        }
        results.into_iter().for_each(|(at, marks)| keep(at, marks));
    });
}

/// Replaces a file in one step, so that it is never half written.
pub fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A device or a link is written through, and not replaced.
    if fs::symlink_metadata(path).is_ok_and(|found| !found.is_file()) {
        return fs::write(path, bytes);
    }
    // The file is made first, so that it gets the user's usual permissions and not a temporary file's.
    fs::OpenOptions::new().append(true).create(true).open(path)?;
    let mut file =
        NamedTempFile::new_in(Path::new(".").join(path.parent().unwrap_or(Path::new(""))))?;
    file.write_all(bytes)?;
    if let Ok(old) = fs::metadata(path) {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.persist(path).map(drop).map_err(|error| error.error)
}
