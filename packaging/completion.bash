# shellcheck shell=bash
# Completion for edhoc-cli and edhoc-explorer. Commands and options come from the programs' help.
_edhoc_explorer() {
    local word=${COMP_WORDS[COMP_CWORD]} program=("$1") choices=""
    if [[ $1 == *edhoc-cli ]] && ((COMP_CWORD > 1)); then
        program+=("${COMP_WORDS[1]}")
    fi
    case ${COMP_WORDS[COMP_CWORD - 1]} in
    --protocol | --revision) choices=$(edhoc-cli protocols | awk '{ print $1 }') ;;
    --suite | --prefer) choices="0 1 2 3 4 5 6 24 25 pq1 pq2 pq3" ;;
    --credential)
        choices="kid kccs x5t x5chain"
        case ${COMP_WORDS[1]} in serve | connect | probe) choices+=" kcwt x5bag" ;; esac
        ;;
    --diagram) choices="mermaid ascii" ;;
    --theme) choices="system light dark" ;;
    --method | --reveal | --attack | --with | --without | --mistake)
        # The error for a wrong name lists the right ones.
        choices=$(edhoc-cli run "${COMP_WORDS[COMP_CWORD - 1]}" '?' 2>&1 | sed -n 's/.*not one of //; s/,\| or / /gp')
        ;;
    *)
        if [[ $word == -* ]]; then
            choices=$("${program[@]}" --help 2>/dev/null | grep -E '^ +-' | grep -oE -- '--[a-z0-9-]+')
        elif [[ $1 == *edhoc-cli ]] && ((COMP_CWORD == 1)); then
            choices=$("$1" --help | awk '/^$/ { on = 0 } on && /^  [a-z]/ { print $1 } tolower($0) ~ /^subcommands:/ { on = 1 }')
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word" | sort -u)
}
complete -o default -F _edhoc_explorer edhoc-cli edhoc-explorer
