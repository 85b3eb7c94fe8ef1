\ A five-a-side team with the most expected points, within a budget of 40.
Maximize
 points: 41 ada + 36 bo + 52 cai + 47 dev + 38 eli + 33 fay
       + 71 gus + 64 hal + 49 ivy + 83 jon + 68 kit + 55 lou
Subject To
 budget: 6 ada + 4.5 bo + 7.5 cai + 6.5 dev + 5 eli + 4 fay
       + 11 gus + 9.5 hal + 6.5 ivy + 13 jon + 10 kit + 7.5 lou <= 40
 team: ada + bo + cai + dev + eli + fay + gus + hal + ivy + jon + kit + lou = 5
 keeper: ada + bo = 1
 defenders: cai + dev + eli + fay >= 1
 forwards: jon + kit + lou >= 1
 same_club: cai + gus + jon <= 2
 kit_needs_hal: kit - hal <= 0
Binary
 ada bo cai dev eli fay gus hal ivy jon kit lou
End
