#compdef mlv
# Completion for mlv. Commands, options and their choices come from the program's own help; all else is a file.

local line=. pattern before=$words[CURRENT-1]
local -a command
((CURRENT > 2)) && command=($words[2])
if [[ $PREFIX == -* ]]; then
  pattern='^  (-\w,)?\K--[a-z-]+'
elif ((CURRENT == 2)); then
  pattern='^  \K[a-z][a-z-]+(?=  )'
elif [[ $before == --algorithm || $before == --disable || $before == --engine || $before == --to ]]; then
  line="^  $before "
  pattern='(?<=  |, |; | or )[a-z-]+(?=[:,]| or | \(|$)'
else
  _files
  return
fi
[[ $PREFIX == *,* ]] && compset -P '*,'
compadd -- ${(f)"$(mlv $command --help 2>/dev/null | grep "$line" | grep -oP $pattern)"}
