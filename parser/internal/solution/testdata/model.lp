maximize
 o: 3 averyveryverylongname + 2 b + 0 c
subject to
 averyveryverylongrow: averyveryverylongname + b + c <= 4.5
generals
 averyveryverylongname b
end
