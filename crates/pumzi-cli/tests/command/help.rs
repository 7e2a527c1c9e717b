use crate::Folder;

#[test]
fn every_example_in_the_help_is_a_right_call() {
    let folder = Folder::with("help", &[]);
    for command in ["", "rate ", "trend ", "taps ", "agree ", "score ", "spiro "] {
        let help = folder.run(&format!("{command}--help")).stdout;
        let examples: Vec<&str> = help.lines().filter_map(|line| line.strip_prefix("  pumzi ")).collect();
        assert!(examples.len() >= 2, "{help}");
        for example in examples {
            // A remark stands apart from its call, and a redirection is the shell's.
            let call = example.split("  ").next().and_then(|call| call.split(" >").next()).unwrap();
            let ended = folder.run(call);
            // The folder is empty, so a right call that names a file ends by not finding it.
            assert!(matches!(ended.status, Some(0 | 1)), "{call}: {}", ended.stderr);
        }
    }
}

#[test]
fn each_shell_has_completions_that_know_the_flags() {
    let folder = Folder::with("completions", &[]);
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(folder.run(&format!("completions {shell}")).stdout.contains("full-minute"), "{shell}");
    }
}
