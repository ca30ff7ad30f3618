if exists('b:did_indent')
  finish
endif
let b:did_indent = 1

setlocal indentexpr=MlvIndent(v:lnum) indentkeys=0{,0},0),0],!^F,o,O
let b:undo_indent = 'setlocal indentexpr< indentkeys<'

if exists('*MlvIndent')
  finish
endif

" A line without its strings and its comment.
function s:Code(number) abort
  let l:text = substitute(getline(a:number), '\v"%([^"\\]|\\.)*"|''%([^''\\]|\\.)*''|#.*', '\=submatch(0)[0] ==# "#" ? "" : "0"', 'g')
  return trim(l:text)
endfunction

" The line of the innermost bracket that is open at the start of a line, or 0.
function s:Opener(number) abort
  let l:depth = 0
  for l:line in range(a:number - 1, 1, -1)
    for l:bracket in reverse(split(substitute(s:Code(l:line), '[^][(){}]', '', 'g'), '\zs'))
      let l:depth += l:bracket =~# '[])}]' ? 1 : -1
      if l:depth < 0
        return l:line
      endif
    endfor
    " No bracket spans a statement that starts in the first column.
    if l:depth == 0 && getline(l:line) =~# '^\v%(set|param|random|risk|data|leader|follower|stage|scenario)>'
      break
    endif
  endfor
  return 0
endfunction

" One step inside each bracket, and one more where a statement goes on.
function MlvIndent(number) abort
  let l:opener = s:Opener(a:number)
  if getline(a:number) =~# '^\s*[])}]'
    return l:opener ? indent(l:opener) : 0
  endif
  let l:before = a:number - 1
  while l:before > 0 && s:Code(l:before) ==# ''
    let l:before -= 1
  endwhile
  let l:is_in_block = !l:opener || s:Code(l:opener) =~# '^\v%(leader|follower|stage|scenario)>'
  let l:goes_on = l:is_in_block && l:before > 0 && s:Code(l:before) !~# '[;{}]$' && getline(a:number) !~# '^\s*{'
  return (l:opener ? indent(l:opener) + shiftwidth() : 0) + (l:goes_on ? shiftwidth() : 0)
endfunction
