# Completion for usdreach. Load it with: eval "$(usdreach completion bash)"
_usdreach() {
    local -a earlier=()
    local i choice
    # Bash makes three words of --format=json, and replaces only $2, the part after the sign.
    for ((i = 1; i < COMP_CWORD; i++)); do
        [[ ${COMP_WORDS[i]} == = ]] || earlier+=("${COMP_WORDS[i]}")
    done
    COMPREPLY=()
    while IFS=$'\t' read -r choice _; do
        COMPREPLY+=("$choice")
    done < <("${1/#\~/$HOME}" completion "--word=$2" -- ${earlier[@]+"${earlier[@]}"} 2>/dev/null)
}
complete -o default -F _usdreach usdreach usdreach.exe
