package draft

import "github.com/packip/packip/model"

// ConstantPlace is the place of the objective's constant.
var ConstantPlace = model.Place{Field: model.FieldConstant}

// ObjectivePlace returns the place of column j's objective coefficient.
func ObjectivePlace(j int) model.Place { return model.Place{Field: model.FieldObjective, Column: j} }

// EntryPlace returns the place of column j's coefficient in row i.
func EntryPlace(i, j int) model.Place { return model.Place{Field: model.FieldEntry, Row: i, Column: j} }

// RowLower returns the place of row i's lower limit.
func RowLower(i int) model.Place { return model.Place{Field: model.FieldRowLower, Row: i} }

// RowUpper returns the place of row i's upper limit.
func RowUpper(i int) model.Place { return model.Place{Field: model.FieldRowUpper, Row: i} }

// ColumnLower returns the place of column j's lower bound.
func ColumnLower(j int) model.Place { return model.Place{Field: model.FieldColumnLower, Column: j} }

// ColumnUpper returns the place of column j's upper bound.
func ColumnUpper(j int) model.Place { return model.Place{Field: model.FieldColumnUpper, Column: j} }
