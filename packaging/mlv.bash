# shellcheck shell=bash
# Completion for mlv. Commands, options and their choices come from the program's own help; all else is a file.

_mlv() {
  local typed=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} line=. pattern command=("${COMP_WORDS[@]:1:1}")
  ((COMP_CWORD > 1)) || command=()
  if [[ $typed == -* ]]; then
    pattern='^  (-\w,)?\K--[a-z-]+'
  elif ((COMP_CWORD == 1)); then
    pattern='^  \K[a-z][a-z-]+(?=  )'
  elif [[ $before == --algorithm || $before == --disable || $before == --engine || $before == --to ]]; then
    line="^  $before "
    pattern='(?<=  |, |; | or )[a-z-]+(?=[:,]| or | \(|$)'
  else
    return
  fi
  local last=${typed##*,}
  mapfile -t COMPREPLY < <(compgen -P "${typed%"$last"}" -W "$(mlv "${command[@]}" --help 2>/dev/null | grep "$line" | grep -oP "$pattern")" -- "$last")
}

complete -o default -F _mlv mlv
