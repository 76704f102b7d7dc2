# Completion for usdreach. Load it with: usdreach completion fish | source
function __usdreach_choices
    set -l typed (commandline -opc)
    set -l program (string replace -r '^~' $HOME -- $typed[1])
    set -e typed[1]
    set -l word (commandline -ct)
    command -q $program; and $program completion "--word=$word" -- $typed 2>/dev/null
end
# With no choice the condition fails, and fish offers files.
complete -c usdreach -n '__usdreach_choices | string length -q' -f -a '(__usdreach_choices)'
