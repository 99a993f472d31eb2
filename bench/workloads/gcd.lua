local count = 0
for i = 1, 3000 do
  for j = 1, 3000 do
    local a, b = i, j
    while b ~= 0 do a, b = b, a % b end
    if a == 1 then count = count + 1 end
  end
end
print(count)
