# Bash completion for pncycle. Options come from --help, so they cannot go out of date.
_pncycle() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words
  local -a command=("${COMP_WORDS[1]}")
  [[ ${command[0]} == translate ]] && ((COMP_CWORD > 2)) && command+=("${COMP_WORDS[2]}")
  [[ $current == = ]] && current=
  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}

  case $previous in
  --support) words='none initial all' ;;
  --format) words='text json csv mcc' ;;
  --expect) words='yes no all' ;;
  --question) words='check marking reversible home sound deadlock live quasi-live bounded stable query' ;;
  --ignore) words='inhibitor reset capacity subprocess timed priority guard unread' ;;
  --as) words='dot svg html' ;;
  --without) words=$("$1" marking - --without '?' 2>&1 | sed 's/.* takes //; s/,.*//; s/|/ /g') ;;
  translate) words='dag grammar lossy' ;;
  *)
    if ((COMP_CWORD == 1)); then
      words="--help --version $("$1" --help | sed -n 's/^  \([a-z][a-z-]*\) .*/\1/p' | sort -u)"
    elif [[ $current == -* ]]; then
      words=$("$1" "${command[@]}" --help 2>/dev/null | sed -n 's/^  \(-., \)\{0,1\}\(--[a-z-]*\).*/\2/p')
    fi
    ;;
  esac
  # With no word, -o default completes file names.
  mapfile -t COMPREPLY < <(compgen -W "${words-}" -- "$current")
}
complete -o default -F _pncycle pncycle
