-- For wrk: sends the headers in a file, one for each request, and counts the replies that are
-- a 200 with the expected text. Arguments: the file, and that text.

local requests, at, expected, threads = {}, 0, nil, {}
good, bad = 0, 0

function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  for line in io.lines(args[1]) do
    local name, value = line:match("^(.-): (.*)$")
    table.insert(requests, wrk.format(nil, nil, { [name] = value, Host = wrk.headers.Host }))
  end
  expected = args[2]
  -- So that a round does not repeat the sessions that the one before has warmed.
  math.randomseed(os.time())
  at = math.random(#requests)
end

function request()
  at = at % #requests + 1
  return requests[at]
end

function response(status, _, body)
  if status == 200 and body:find(expected, 1, true) then good = good + 1 else bad = bad + 1 end
end

function done(summary)
  local errors, thread = summary.errors, threads[1]
  local lost = errors.connect + errors.read + errors.write + errors.timeout
  print(string.format('{"good":%d,"bad":%d,"seconds":%f}',
    thread:get("good"), thread:get("bad") + lost, summary.duration / 1e6))
end
