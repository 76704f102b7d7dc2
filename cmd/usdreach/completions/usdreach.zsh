#compdef usdreach
# Completion for usdreach. Load it after compinit with: source <(usdreach completion zsh)
_usdreach() {
    local -a choices
    choices=(${(f)"$(${~words[1]} completion "--word=$PREFIX" -- "${(@Q)words[2,CURRENT-1]}" 2>/dev/null)"})
    choices=(${${choices%$'\t'}/$'\t'/:})
    if (($#choices)); then
        _describe usdreach choices
    else
        compset -P 1 '--*='
        _files
    fi
}
if [[ $funcstack[1] == _usdreach ]]; then
    _usdreach "$@"
else
    compdef _usdreach usdreach
fi
