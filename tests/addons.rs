//! Finding and installing add-ons. Each is made here, and git is allowed no transport but local files.

use crate::support::{Finished, finish, minij};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

/// A user's home. Its folder `forge` stands in for GitHub.
struct Home(TempDir);

impl Home {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, below: &str) -> PathBuf {
        self.0.path().join(below)
    }

    fn write(&self, below: &str, text: &str) {
        fs::create_dir_all(self.path(below).parent().unwrap()).unwrap();
        fs::write(self.path(below), text).unwrap();
    }

    /// The source of an add-on whose script sets a noun, named for the add-on, to `value`.
    fn add_on(&self, source: &str, folder: &str, value: u32, more_settings: &str) {
        let name = folder.rsplit('/').next().unwrap();
        let settings = format!("VERSION=: '1.{value}'\nFOLDER=: '{folder}'\nFILES=: 0 : 0\n{name}.ijs\n)\n");
        self.write(&format!("{source}/manifest.ijs"), &(settings + more_settings));
        self.write(&format!("{source}/{name}.ijs"), &format!("{name} =: {value}\n"));
    }

    fn confine<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        let forge = format!("url.file://{}/.insteadOf", self.path("forge").display());
        command
            .current_dir(self.path(""))
            .envs(["XDG_DATA_HOME", "LOCALAPPDATA"].map(|variable| (variable, self.path("data"))))
            .envs([("HOME", self.path("")), ("XDG_CONFIG_HOME", self.path("settings"))])
            .envs([("GIT_ALLOW_PROTOCOL", "file"), ("GIT_CONFIG_NOSYSTEM", "1"), ("GIT_CONFIG_COUNT", "1")])
            .envs([("GIT_CONFIG_KEY_0", &*forge), ("GIT_CONFIG_VALUE_0", "https://github.com/")])
            .env_remove("GIT_DIR")
            .env_remove("GIT_INDEX_FILE")
    }

    fn git(&self, source: &str, arguments: &[&str]) {
        let identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
        let mut git = Command::new("git");
        let run = finish(self.confine(&mut git).current_dir(self.path(source)).args(identity).args(arguments), "");
        assert_eq!(run.status, Some(0), "{run:?}");
    }

    fn commit(&self, source: &str) {
        [&["init"][..], &["add", "."], &["commit", "-m", "Change"]].iter().for_each(|step| self.git(source, step));
    }

    fn run(&self, sentences: &str) -> Finished {
        finish(self.confine(&mut minij()), sentences)
    }

    /// The last line that sentences print, which must give no error.
    #[track_caller]
    fn answer(&self, sentences: &str) -> String {
        let run = self.run(sentences);
        assert_eq!(run.errors, "");
        run.output.lines().last().unwrap_or_default().into()
    }

    /// Each file among the installed add-ons.
    fn installed(&self) -> Vec<String> {
        fn walk(folder: &Path) -> Vec<PathBuf> {
            let entries = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
            entries.flat_map(|path| if path.is_dir() { walk(&path) } else { vec![path] }).collect()
        }
        let root = self.path("data/minij/addons");
        let below = |path: &PathBuf| path.strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/");
        let mut files: Vec<String> = walk(&root).iter().map(below).collect();
        files.sort();
        files
    }
}

fn has_git() -> bool {
    let has_git = Command::new("git").arg("--version").output().is_ok();
    if !has_git {
        eprintln!("passed over, since git is not installed");
    }
    has_git
}

#[test]
fn the_chosen_folders_come_first_and_the_bundled_add_ons_last() {
    let home = Home::new();
    for (folder, value) in [("first", 1), ("second", 2), ("data/minij/addons", 3)] {
        home.write(&format!("{folder}/math/misc/trig.ijs"), &format!("pi =: {value}"));
    }
    home.write("second/tools/kit/kit.ijs", "kit =: \". fread '~addons/tools/kit/value.txt'");
    home.write("second/tools/kit/value.txt", "7");
    home.write("second/tools/kit/more/part.ijs", "part =: 8");
    home.write("first/graphics/plot/plot.ijs", "plot =: 0");
    let with = |folders: &[&str], sentences: &str| {
        let folders = std::env::join_paths(folders.iter().map(|folder| home.path(folder))).unwrap();
        let run = finish(home.confine(&mut minij()).env("MINIJ_ADDONS", folders), sentences);
        run.output + &run.errors
    };
    for name in ["trig", "math/misc/trig", "~addons/math/misc/trig.ijs"] {
        assert_eq!(with(&["first", "second"], &format!("load '{name}'\npi")), "1\n");
    }
    assert_eq!(with(&["absent", "second"], "load 'trig'\npi"), "2\n");
    assert_eq!(with(&[], "load 'trig'\npi"), "3\n");
    assert_eq!(with(&["first"], "load 'trig'\npi =: 0\nrequire 'math/misc/trig'\npi"), "0\n");
    assert_eq!(with(&["first", "second"], "load 'tools/kit tools/kit/more/part'\nkit , part"), "7 8\n");
    assert_eq!(with(&["first"], "load 'plot graphics/plot'\nnc <'plot'"), "3\n");
    assert_eq!(Home::new().answer("load 'trig'\npi"), "3.14159");
}

#[test]
fn a_missing_add_on_says_what_to_do() {
    let home = Home::new();
    home.write("data/minij/addons/tools/kit/kit.ijs", "");
    home.write("mine/util.ijs", "");
    home.write("mine/plain", "plain =: 5");
    for (name, advice) in [
        ("convert/pjson", "install 'convert/pjson'"),
        ("~addons/stats/distribs/normal.ijs", "install 'stats/distribs'"),
        ("jfiles", "install 'data/jfiles'"),
        ("math/lapack2", "needs a DLL"),
        ("games/minesweeper", "needs a window"),
        ("tools/kit/part", "part.ijs: there is no such file"),
        ("mine/util", "there is mine/util.ijs"),
    ] {
        let errors = home.run(&format!("load '{name}'")).errors;
        assert!(errors.contains("file name error") && errors.contains(advice), "{errors}");
    }
    assert_eq!(home.answer("load 'mine/plain'\nplain"), "5");
}

#[test]
fn folders_have_their_names() {
    let home = Home::new();
    let folders =
        [("~user", ""), ("~config", "settings/minij"), ("~install", "data/minij"), ("~addons", "data/minij/addons")];
    for (name, folder) in folders.into_iter().filter(|_| cfg!(unix)) {
        assert_eq!(Path::new(&home.answer(&format!("jpath '{name}'"))), home.path(folder));
    }
    assert_eq!(Path::new(&home.answer("jpath '~temp'")), std::env::temp_dir());
    home.write("elsewhere/tools/kit/kit.ijs", "kit =: 9");
    assert_eq!(home.answer("SystemFolders_j_ =: (<'elsewhere') (<0 1)} SystemFolders_j_\nload 'tools/kit'\nkit"), "9");
    assert!(home.run("UserFolders_j_ =: ,: 'Loop' ; '~Loop/a'\njpath '~Loop'").errors.contains("limit error"));
}

#[test]
fn a_folder_is_installed_without_running_its_manifest() {
    let home = Home::new();
    let more =
        "'' fwrite 'ran'\nFILES =: noun define\nkit.ijs\ndemo/\n)\nDESCRIPTION=: 0 : 0\nFOLDER=: 'not/this'\n)\n";
    home.add_on("my kit", "tools/kit", 1, more);
    home.write("my kit/demo/deep/a.txt", "");
    home.write("my kit/unlisted.txt", "");
    assert!(home.answer("install 'my kit'").starts_with("installed tools/kit 1.1 in "));
    assert_eq!(home.installed(), ["tools/kit/demo/deep/a.txt", "tools/kit/kit.ijs", "tools/kit/manifest.ijs"]);
    assert!(!home.path("ran").exists());

    home.add_on("my kit", "tools/kit", 2, "");
    assert_eq!(home.answer("install 'my kit'\nload 'tools/kit'\nkit"), "2");
    assert_eq!(home.installed(), ["tools/kit/kit.ijs", "tools/kit/manifest.ijs"]);
}

#[test]
fn a_failed_install_changes_nothing() {
    let home = Home::new();
    home.add_on("kit", "tools/kit", 1, "");
    home.answer("install 'kit'");
    home.add_on("good", "tools/good", 1, "");
    home.write("private.txt", "");
    let mut faults = vec![
        ("FOLDER=: '../outside'", "FOLDER must name"),
        ("FOLDER=: 'tools/../../outside'", "FOLDER must name"),
        ("FOLDER=: 'tools'", "FOLDER must name"),
        ("FOLDER=: 'tools/' , 'kit'", "not given as plain text"),
        ("FILES=: '../private.txt'", "outside the add-on's folder"),
        ("FILES=: 0 : 0\nkit.ijs\nabsent.ijs\n)", "absent.ijs: there is no such file"),
        ("DEPENDS=: './good ./absent'", "it depends on ./absent"),
    ];
    let absolute = [
        format!("FOLDER=: '{}'", home.path("outside").display()),
        format!("FILES=: '{}'", home.path("private.txt").display()),
    ];
    faults.extend([(&*absolute[0], "FOLDER must name"), (&*absolute[1], "outside the add-on's folder")]);
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../private.txt", home.path("kit/link")).unwrap();
        std::os::unix::fs::symlink(".", home.path("kit/circle")).unwrap();
        faults.extend([("FILES=: 'link'", "leads outside"), ("FILES=: 'circle'", "not a plain file or folder")]);
    }
    for (setting, complaint) in faults {
        home.add_on("kit", "tools/kit", 2, setting);
        let run = home.run("install 'kit'\nload 'tools/kit'\nkit");
        assert!(run.errors.contains(complaint) && run.output == "1\n", "{setting}\n{run:?}");
        assert_eq!(home.installed(), ["tools/kit/kit.ijs", "tools/kit/manifest.ijs"]);
        assert!(!home.path("outside").exists() && !home.path("data/minij/outside").exists());
    }
}

#[test]
fn a_users_own_clone_is_never_replaced() {
    let home = Home::new();
    home.add_on("kit", "tools/kit", 2, "");
    home.add_on("data/minij/addons/tools/kit", "tools/kit", 1, "");
    assert!(home.run("install '~addons/tools/kit'").errors.contains("installed already"));
    home.write("data/minij/addons/tools/kit/.git/HEAD", "");
    assert!(home.run("install 'kit'").errors.contains("is a clone"));
    assert_eq!(home.answer("load 'tools/kit'\nkit"), "1");
}

#[test]
fn repositories_are_fetched_with_what_they_depend_on() {
    if !has_git() {
        return;
    }
    let home = Home::new();
    let depends = "DEPENDS=: 0 : 0\ntools/nut\ntools/bolt\ngithub:other/washer\ngraphics/plot\n)\n";
    for (source, folder, more) in [
        ("jsoftware/tools_kit.git", "tools/kit", depends),
        ("jsoftware/tools_nut.git", "tools/nut", "DEPENDS=: 'tools/kit'"),
        ("other/washer.git", "parts/washer", ""),
    ] {
        home.add_on(&format!("forge/{source}"), folder, 1, more);
        home.commit(&format!("forge/{source}"));
    }
    let missing = home.run("install 'tools/kit'");
    assert!(missing.errors.contains("it depends on tools/bolt") && home.installed().is_empty(), "{missing:?}");

    home.write("data/minij/addons/tools/bolt/bolt.ijs", "bolt =: 7");
    let run =
        home.run("install 'tools/kit'\nload 'tools/kit tools/nut tools/bolt parts/washer'\nkit , nut , bolt , washer");
    assert!(run.output.starts_with("fetching https://github.com/jsoftware/tools_kit.git\n"), "{run:?}");
    assert!(run.output.ends_with("\n1 1 7 1\n") && run.output.matches("fetching").count() == 3, "{run:?}");
    assert_eq!(home.installed().len(), 7);
}

#[test]
fn each_form_of_source_gives_its_version() {
    if !has_git() {
        return;
    }
    let (home, source) = (Home::new(), "forge/someone/kit.git");
    home.add_on(source, "tools/kit", 1, "");
    home.commit(source);
    home.git(source, &["tag", "first"]);
    home.add_on(source, "tools/kit", 2, "");
    home.add_on(&format!("{source}/inner"), "tools/kit", 3, "");
    home.commit(source);
    home.git("", &["clone", "--bare", source, "bare;$(copy)"]);
    let url = format!("file://{}", home.path(source).display());
    for (name, value) in [
        ("github:someone/kit", "2"),
        ("github:someone/kit@first", "1"),
        (&url, "2"),
        ("github:someone/kit/inner", "3"),
        ("bare;$(copy)", "2"),
    ] {
        assert_eq!(home.answer(&format!("install <'{name}'\nload 'tools/kit'\nkit")), value, "{name}");
    }
    for name in ["github:someone/kit@absent", "github:someone/kit/..", "github:someone/kit@--help", "--version", "a::b"]
    {
        let run = home.run(&format!("install '{name}'\nload 'tools/kit'\nkit"));
        assert!(run.errors.contains("cannot install") && run.output.ends_with("2\n"), "{run:?}");
    }
}
