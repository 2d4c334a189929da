# Completion for plastifit-cli. It asks the program for its commands and options.
# shellcheck shell=bash

_plastifit_cli() {
  local program=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} at=$((COMP_CWORD - 1)) help words

  # Bash makes three words of --option=value.
  if [[ $word == = ]]; then
    word=
  elif [[ ${COMP_WORDS[at]} == = ]]; then
    at=$((at - 1))
  fi

  if ((COMP_CWORD == 1)); then
    words="$("$program" --help | sed -n 's/^  \([a-z]*\)  .*/\1/p') --help --version"
  else
    help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null)
    if [[ $word == -* ]]; then
      words=$(sed -n 's/^  \(-., \)\{0,1\}\(--[a-z-]*\).*/\2/p' <<<"$help")
    else
      words=$(grep -F -- "  ${COMP_WORDS[at]}=" <<<"$help" |
        sed -n 's/^[^=]*=\([a-z-]*|[a-z|-]*\).*/\1/p' | tr '|' ' ')
    fi
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _plastifit_cli plastifit-cli
