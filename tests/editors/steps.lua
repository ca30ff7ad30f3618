-- In Neovim, with a model open: waits for a diagnostic, jumps to a definition, renames it, and writes what it saw.
local function await(condition)
  assert(vim.wait(30000, condition, 10), "the server does not answer")
end

await(function() return #vim.diagnostic.get(0) > 0 end)
local seen = { message = vim.diagnostic.get(0)[1].message }

vim.api.nvim_win_set_cursor(0, { 2, 33 })
vim.lsp.buf.definition()
await(function() return vim.api.nvim_win_get_cursor(0)[1] == 1 end)
seen.cursor = vim.api.nvim_win_get_cursor(0)

vim.lsp.buf.rename("price")
await(function() return vim.bo.modified end)
seen.lines = vim.api.nvim_buf_get_lines(0, 0, -1, true)
vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
