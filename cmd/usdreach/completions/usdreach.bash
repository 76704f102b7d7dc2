# Completion for usdreach. Load it with: source <(usdreach completion bash)
_usdreach() {
    local current=${COMP_WORDS[COMP_CWORD]} word
    COMPREPLY=()
    while IFS= read -r word; do
        # Flags are offered only once a dash is typed, so that files come first.
        if [[ $word == "$current"* && ($word != -* || $current == -*) ]]; then
            COMPREPLY+=("$word")
        fi
    done < <(usdreach completion --words -- "${COMP_WORDS[@]:1:COMP_CWORD-1}" 2>/dev/null)
}
complete -o default -F _usdreach usdreach
