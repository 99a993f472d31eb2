//! Finds where in a submission its interpreter is, since an archive often unpacks into a folder of its own.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use super::assignment_file::SubmissionRecipe;
use super::class::entries;
use super::submission::SUBMISSION;

/// How many of a submission's folders are looked at.
const MAX_FOLDERS: usize = 500;

/// The outermost folder that has the main file, or else a file that a command names.
///
/// With neither, it is the first that holds anything but one other folder.
pub fn working_folder(top: &Path, recipe: &SubmissionRecipe) -> PathBuf {
    let words = || recipe.build.iter().chain(&recipe.run).flatten();
    let names: Vec<&String> = match &recipe.main {
        Some(main) => vec![main],
        None if words().any(|word| word.contains(SUBMISSION)) => return top.to_path_buf(),
        None => words()
            .filter(|word| word.contains(['.', '/']) && Path::new(word).is_relative())
            .collect(),
    };

    let mut waiting = VecDeque::from([top.to_path_buf()]);
    for _ in 0..MAX_FOLDERS {
        let Some(folder) = waiting.pop_front() else { break };
        if names.iter().any(|name| folder.join(name).is_file()) {
            return folder;
        }
        waiting.extend(
            entries(&folder).unwrap_or_default().into_iter().filter(|path| is_folder(path)),
        );
    }

    let mut folder = top.to_path_buf();
    while let Ok([only]) = entries(&folder).as_deref()
        && is_folder(only)
    {
        folder = only.clone();
    }
    folder
}

/// A link is not followed, since it may lead out of the submission.
fn is_folder(path: &Path) -> bool {
    path.is_dir() && !path.is_symlink()
}
