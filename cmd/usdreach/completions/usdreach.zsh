#compdef usdreach
# Completion for usdreach. Load it after compinit with: source <(usdreach completion zsh)
_usdreach() {
    local -a choices
    choices=(${(f)"$(usdreach completion --words -- "${(@)words[2,CURRENT-1]}" 2>/dev/null)"})
    # Flags are offered only once a dash is typed, so that files come first.
    [[ $PREFIX == -* ]] || choices=(${choices:#-*})
    compadd -a choices || _files
}
if [[ $funcstack[1] == _usdreach ]]; then
    _usdreach "$@"
else
    compdef _usdreach usdreach
fi
