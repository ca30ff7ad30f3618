# Writes mlv.1 from the program's own help, so that the two cannot differ. Takes MLV and VERSION.

function(add_help)
  execute_process(COMMAND "${MLV}" ${ARGN} --help OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  set(help "${text}" PARENT_SCOPE)
  string(REPLACE "\\" "\\e" text "${text}")
  string(REPLACE "-" "\\-" text "${text}")
  string(REPLACE "'" "\\(aq" text "${text}")
  # An option and its meaning become a tagged paragraph, which wraps at any width.
  string(REGEX REPLACE "\n +\n" "\n\n" text "${text}")
  string(REGEX REPLACE "\n      +" "  " text "${text}")
  string(REGEX REPLACE "\n  (mlv [^\n]*)" "\n.br\n\\1" text "${text}")
  string(REGEX REPLACE "\n  ([^ \n]+( [^ \n]+)*)  +" "\n.TP\n\\\\fB\\1\\\\fR\n" text "${text}")
  string(REGEX REPLACE "\n\n+" "\n.PP\n" text "${text}")
  string(REPLACE "\nUsage:" "\n.PP\nUsage:" text "${text}")
  file(APPEND mlv.1 "${text}")
endfunction()

file(WRITE mlv.1 ".TH MLV 1 \"\" \"mlv ${VERSION}\"\n.nh\n.ad l\n.SH NAME\nmlv \\- model and solve decisions in two stages\n"
                 ".SH SYNOPSIS\n.B mlv\n.I COMMAND\n[\\fIOPTIONS\\fR]\n.SH DESCRIPTION\n")
add_help()
string(REGEX MATCHALL "\n  [a-z][a-z-]+  " commands "${help}")
foreach(command ${commands})
  string(STRIP "${command}" command)
  string(TOUPPER "mlv ${command}" title)
  file(APPEND mlv.1 ".SH ${title}\n")
  add_help(${command})
endforeach()
file(APPEND mlv.1 ".SH SEE ALSO\nThe manual and the example models are in \\fIshare/doc/mlv\\fR under the installation's prefix.\n"
                  "\\fBmlv\\-lsp\\fR is the language server. \\fBmlv\\-mpi\\fR takes the same words as mlv, under \\fBmpirun\\fR(1).\n")
