-- Uses the language server from Neovim, set up by the lines that docs/editors.md gives for its version.

local PATIENCE_MS = 60000

local function set_up()
  local page = table.concat(vim.fn.readfile('docs/editors.md'), '\n')
  local newer, older = page:match('```lua\n(.-)```.-```lua\n(.-)```')
  assert(loadstring(vim.lsp.config and newer or older))()
end

local function await(what, holds)
  assert(vim.wait(PATIENCE_MS, holds, 10), 'waited in vain for ' .. what)
end

local function expect(text, part)
  assert(text:find(part, 1, true), ('no %q in %q'):format(part, text))
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), '\n')
end

local function go_to(word)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(word) > 0, 'no ' .. word)
end

local function ask(method, params)
  params = vim.tbl_extend('force', vim.lsp.util.make_position_params(0, 'utf-16'), params or {})
  local _, answer = next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, PATIENCE_MS))
  return assert(answer.result, vim.inspect(answer))
end

local function run()
  set_up()
  local folder = vim.fn.tempname() .. '/a b'
  vim.fn.mkdir(folder, 'p')
  vim.fn.writefile({ '-- Either side.', 'coin :: Int', 'coin = 0 ? 1' }, folder .. '/Coin.curry')
  vim.fn.writefile({ 'import Coin', 'main :: (String, [Int])', 'main = ("é😀", sort [coin])' }, folder .. '/Main.curry')
  vim.cmd('edit ' .. vim.fn.fnameescape(folder .. '/Main.curry'))
  local main = vim.api.nvim_get_current_buf()

  await('an error', function() return #vim.diagnostic.get(main) == 1 end)
  local unknown = vim.diagnostic.get(main)[1]
  assert(vim.fn.getline(3):sub(unknown.col + 1, unknown.end_col) == 'sort', vim.inspect(unknown))

  go_to('sort')
  vim.ui.select = function(actions, _, choose) choose(actions[1]) end
  vim.lsp.buf.code_action()
  await('the fix', function() return #vim.diagnostic.get(main) == 0 end)
  expect(text_of(main), 'import Data.List (sort)')

  go_to('^main =')
  expect(ask('hover').contents.value, 'through `coin`')
  expect(vim.inspect(ask('completion')), 'foldr')
  expect(vim.inspect(ask('documentSymbol')), 'main')

  go_to('coin]')
  vim.lsp.buf.rename('flip1')
  await('the new name', function() return text_of(main):find('sort [flip1]', 1, true) ~= nil end)
  expect(text_of(vim.fn.bufnr('Coin.curry')), 'flip1 :: Int\nflip1 = 0 ? 1')

  go_to('sort)')
  assert(#ask('references', { context = { includeDeclaration = false } }) == 2)
  vim.lsp.buf.definition()
  await('the library', function() return vim.fn.expand('%:t') == 'List.curry' end)
  expect(vim.fn.getline('.'), 'sort ')
end

local has_passed, fault = xpcall(run, debug.traceback)
io.stderr:write(has_passed and 'Neovim has used the language server\n' or fault .. '\n')
vim.cmd(has_passed and 'qall!' or 'cquit')
