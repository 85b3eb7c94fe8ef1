\ An auction of six harbour berths, numbered along the quay. A column is one
\ company's bid, in thousands a year, for a set of berths: all of them or none.
Maximize
 revenue: 54 alba_12 + 79 alba_123 + 47 boreal_23 + 49 boreal_34
        + 47 coral_45 + 73 coral_456 + 52 delta_56 + 28 delta_6
        + 46 egret_16 + 23 egret_3 + 28 fjord_1 + 102 fjord_2345
Subject To
 \ A berth is let at most once.
 berth1: alba_12 + alba_123 + egret_16 + fjord_1 <= 1
 berth2: alba_12 + alba_123 + boreal_23 + fjord_2345 <= 1
 berth3: alba_123 + boreal_23 + boreal_34 + egret_3 + fjord_2345 <= 1
 berth4: boreal_34 + coral_45 + coral_456 + fjord_2345 <= 1
 berth5: coral_45 + coral_456 + delta_56 + fjord_2345 <= 1
 berth6: coral_456 + delta_56 + delta_6 + egret_16 <= 1
 \ These companies want only one of their two bids.
 egret:  egret_16 + egret_3 <= 1
 fjord:  fjord_1 + fjord_2345 <= 1
Binary
 alba_12 alba_123 boreal_23 boreal_34 coral_45 coral_456
 delta_56 delta_6 egret_16 egret_3 fjord_1 fjord_2345
End
