# Completion for usdreach. Load it with: usdreach completion fish | source
function __usdreach_choices
    set -l typed (commandline -opc)
    set -e typed[1]
    # Flags are offered only once a dash is typed, so that files come first.
    if string match -q -- '-*' (commandline -ct)
        usdreach completion --words -- $typed 2>/dev/null
    else
        usdreach completion --words -- $typed 2>/dev/null | string match -v -- '-*'
    end
end
complete -c usdreach -n '__usdreach_choices | string length -q' -f -a '(__usdreach_choices)'
