# shellcheck shell=bash
# Completion for lenz. The program lists the words, so new plugins complete too. Where none fits, bash offers files.

_lenz() {
    local program=${1/#\~/$HOME} current=$2 previous=$3 topic='' commands word
    COMPREPLY=()
    case $previous in
        --plugins | -o | --output) mapfile -t COMPREPLY < <(compgen -d -- "$current") && return ;;
        --set | --threads) return ;;
        --kind) topic=kind ;;
        *)
            commands=$'\n'$("$program" completions 2>/dev/null)$'\n'
            for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
                [[ $word != -* && $commands == *$'\n'"$word"$'\n'* ]] && topic=$word && break
            done
            ;;
    esac
    while read -r word; do
        [[ $word == "$current"* && ($word != -* || $current == -*) ]] && COMPREPLY+=("$word")
    done < <("$program" completions ${topic:+"$topic"} 2>/dev/null)
    return 0
}

complete -o default -o filenames -F _lenz lenz
