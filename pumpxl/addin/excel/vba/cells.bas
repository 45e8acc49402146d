' Cells on their way to Python and back.
Option Explicit
Option Private Module

' Ranges become values here, so that Python never calls back into a busy Excel.
' False when an argument is neither a value nor one block of cells.
Public Function ReadArguments(ByRef given As Variant, ByRef values As Variant) As Boolean
    Dim position As Long, height As Long, block As Object
    On Error GoTo unreadable
    values = Array()
    If UBound(given) >= 0 Then ReDim values(0 To UBound(given))
    height = RowsInUse(given)
    For position = 0 To UBound(given)
        If IsObject(given(position)) Then
            Set block = given(position)
            If block.Areas.Count > 1 Then Exit Function
            If RunsToLastRow(block) And height < block.Rows.Count Then Set block = block.Resize(height)
            ' Value would round a cell formatted as currency to four decimals.
            values(position) = block.Value2
        ElseIf Not IsMissing(given(position)) Then
            values(position) = given(position)
        End If
    Next position
    ReadArguments = True
unreadable:
End Function

' Whole columns are cut at the end of their data, all to one height so that they still pair up.
Private Function RowsInUse(ByRef given As Variant) As Long
    Dim position As Long, height As Long, tallest As Long, block As Object, used As Object
    tallest = 1
    For position = 0 To UBound(given)
        If IsObject(given(position)) Then
            Set block = given(position)
            If RunsToLastRow(block) Then
                Set used = block.Worksheet.UsedRange
                height = used.Row + used.Rows.Count - block.Row
            End If
        ElseIf IsArray(given(position)) Then
            ' It may be a whole column that has been through some arithmetic.
            height = UBound(given(position))
        End If
        If height > tallest Then tallest = height
    Next position
    RowsInUse = tallest
End Function

Private Function RunsToLastRow(ByVal block As Object) As Boolean
    Dim height As Long
    height = block.Rows.Count
    If height > 1 Then RunsToLastRow = (block.Row + height - 1 = block.Worksheet.Rows.Count)
End Function

' xlwings gives one value, a row of one dimension or a table of two.
Public Function CellsOf(ByRef answer As Variant) As Variant
    Dim down As Long, across As Long
    If Not IsArray(answer) Then
        answer = CellOf(answer)
    ElseIf HasTwoDimensions(answer) Then
        For across = LBound(answer, 2) To UBound(answer, 2)
            For down = LBound(answer, 1) To UBound(answer, 1)
                answer(down, across) = CellOf(answer(down, across))
            Next down
        Next across
    Else
        For across = LBound(answer) To UBound(answer)
            answer(across) = CellOf(answer(across))
        Next across
    End If
    CellsOf = answer
End Function

Private Function HasTwoDimensions(ByRef answer As Variant) As Boolean
    On Error GoTo oneDimension
    HasTwoDimensions = UBound(answer, 2) >= LBound(answer, 2)
oneDimension:
End Function

' An error comes from Python as its code. Text that looks like a code comes behind a mark.
Private Function CellOf(ByVal item As Variant) As Variant
    CellOf = item
    If VarType(item) <> vbString Then Exit Function
    Select Case item
        {{error_cases}}
        Case Else
            If Left$(item, 1) = {{text_mark}} Then CellOf = Mid$(item, 2)
    End Select
End Function
