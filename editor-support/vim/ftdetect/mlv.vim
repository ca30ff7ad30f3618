autocmd BufNewFile,BufRead *.mlv setlocal filetype=mlv
