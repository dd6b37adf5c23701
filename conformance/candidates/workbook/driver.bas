' Runs in LibreOffice's private profile, never in the workbook, and serves office.py.
' Requests and replies are files of doubles, because Basic's conversions to text lose digits.
' A text is its length and then its UTF-16 units, so nothing of a user's ever becomes code.
Option Explicit

Const OPEN_WORKBOOK = 1, SAVE_AS_XLSX = 2, TRY_INPUT = 3, CALCULATE_CASES = 4, QUIT = 5
Const ENTER_NUMBER = 0, ENTER_TEXT = 1, ENTER_NOTHING = 2
Const DONE = 0, FAILED = 1
Const SHOWS_NUMBER = 0, SHOWS_TEXT = 1, SHOWS_ERROR = 2
Const LONGEST_TEXT = 300, IDLE_SECONDS = 1800

Dim mailbox As String, requestFile As Integer, book As Object, quitting As Boolean
Dim reply(200000) As Double, replyLength As Long

Sub Serve
    Dim owner As String, lastHeard As Date
    If mailbox <> "" Then Exit Sub
    mailbox = Environ("FIBERCHECK_MAILBOX")
    owner = Environ("FIBERCHECK_OWNER")
    lastHeard = Now
    ' A judge that was killed can't end LibreOffice, so LibreOffice watches for it.
    Do While Not quitting And FileExists(owner) And (Now - lastHeard) * 86400 < IDLE_SECONDS
        If FileExists(mailbox & "/request") Then
            ServeRequest
            lastHeard = Now
        Else
            Wait 2
        End If
    Loop
    If Not IsNull(book) Then book.close(True)
    StarDesktop.terminate
End Sub

Sub ServeRequest
    Name mailbox & "/request" As mailbox & "/taken"
    requestFile = FreeFile
    Open mailbox & "/taken" For Binary Access Read As #requestFile
    On Error GoTo Failure
    Select Case TakeNumber()
        Case OPEN_WORKBOOK: OpenWorkbook
        Case SAVE_AS_XLSX: SaveAsXlsx
        Case TRY_INPUT: TryInput
        Case CALCULATE_CASES: CalculateCases
        Case QUIT: quitting = True
    End Select
    GoTo Finish
Failure:
    replyLength = 0
    AddText Error$
    Send FAILED
Finish:
    Close #requestFile
    Kill mailbox & "/taken"
End Sub

' Replies with LibreOffice's version, the sheets' names (none if it won't open) and the linked sources.
Sub OpenWorkbook
    Dim settings(2) As New com.sun.star.beans.PropertyValue, isSpreadsheet As Boolean, i As Long
    settings(0).Name = "Hidden" : settings(0).Value = True
    settings(1).Name = "MacroExecutionMode" : settings(1).Value = com.sun.star.document.MacroExecMode.NEVER_EXECUTE
    settings(2).Name = "UpdateDocMode" : settings(2).Value = com.sun.star.document.UpdateDocMode.NO_UPDATE
    book = StarDesktop.loadComponentFromURL(TakeText(), "_blank", 0, settings)
    AddText OfficeVersion()
    If Not IsNull(book) Then isSpreadsheet = book.supportsService("com.sun.star.sheet.SpreadsheetDocument")
    If isSpreadsheet Then
        book.lockControllers
        book.IsUndoEnabled = False
        book.IsAdjustHeightEnabled = False
        book.enableAutomaticCalculation(True)
        book.calculateAll
        AddNumber book.Sheets.Count
        AddTexts book.Sheets.ElementNames
        AddTexts book.ExternalDocLinks.ElementNames
        AddTexts book.SheetLinks.ElementNames
        AddTexts book.DDELinks.ElementNames
        For i = 0 To book.AreaLinks.Count - 1
            AddText book.AreaLinks.getByIndex(i).Url
        Next
    Else
        AddNumber 0
    End If
    Send DONE
End Sub

Function OfficeVersion() As String
    Dim node(0) As New com.sun.star.beans.PropertyValue, provider As Object, product As Object
    node(0).Name = "nodepath" : node(0).Value = "/org.openoffice.Setup/Product"
    provider = CreateUnoService("com.sun.star.configuration.ConfigurationProvider")
    product = provider.createInstanceWithArguments("com.sun.star.configuration.ConfigurationAccess", node)
    OfficeVersion = product.getByName("ooSetupVersionAboutBox")
End Function

' Saves the workbook as xlsx, which is the one format whose formulas the judge reads itself.
Sub SaveAsXlsx
    Dim settings(0) As New com.sun.star.beans.PropertyValue
    settings(0).Name = "FilterName" : settings(0).Value = "Calc MS Excel 2007 XML"
    book.storeToURL(TakeText(), settings)
    Send DONE
End Sub

' Replies with whether a number can be typed into a cell.
' Only trying tells: LibreOffice ignores a write that it won't allow without a word.
Sub TryInput
    Dim cell As Object, content As Variant, trial As Double
    cell = TakeCell()
    content = ContentOf(cell)
    trial = IIf(cell.Value = 1, 2, 1)
    If cell.ArrayFormula = "" Then cell.Value = trial
    AddNumber Abs(cell.Value = trial)
    If cell.Value = trial Then PutBack cell, content
    Send DONE
End Sub

' Replies once a case, and once more when the input cells are as they were: other functions may need them.
Sub CalculateCases
    Dim inputs As Variant, outputs As Variant, cell As Variant, i As Long, turn As Long
    inputs = TakeCells() : outputs = TakeCells()
    Dim contents(UBound(inputs)) As Variant
    For i = 0 To UBound(inputs)
        contents(i) = ContentOf(inputs(i))
    Next
    For turn = 1 To TakeNumber()
        For i = 1 To TakeNumber()
            cell = inputs(TakeNumber())
            Select Case TakeNumber()
                Case ENTER_NUMBER: cell.setValue(TakeNumber())
                Case ENTER_TEXT: cell.setString(TakeText())
                Case ENTER_NOTHING: cell.setFormula("")
            End Select
        Next
        For Each cell In outputs
            AddReading cell
        Next
        Send DONE
    Next
    For i = 0 To UBound(inputs)
        PutBack inputs(i), contents(i)
    Next
    Send DONE
End Sub

Sub AddReading(cell As Variant)
    Dim value As Double
    value = cell.getValue()
    If cell.getError() <> 0 Then
        AddNumber SHOWS_ERROR : AddNumber cell.getError() : AddText cell.getString()
    ElseIf cell.Type = com.sun.star.table.CellContentType.VALUE Then
        AddNumber SHOWS_NUMBER : AddNumber value : AddText ""
    ElseIf cell.FormulaResultType2 = com.sun.star.sheet.FormulaResult.VALUE Then
        AddNumber SHOWS_NUMBER : AddNumber value : AddText ""
    Else
        AddNumber SHOWS_TEXT : AddNumber 0 : AddText cell.getString()
    End If
End Sub

Function ContentOf(cell As Variant) As Variant
    ContentOf = Array(cell.Type, cell.Value, cell.String, cell.Formula)
End Function

Sub PutBack(cell As Variant, content As Variant)
    Select Case content(0)
        Case com.sun.star.table.CellContentType.VALUE: cell.Value = content(1)
        Case com.sun.star.table.CellContentType.TEXT: cell.String = content(2)
        Case Else: cell.Formula = content(3)
    End Select
End Sub

Function TakeNumber() As Double
    Dim number As Double
    Get #requestFile, , number
    TakeNumber = number
End Function

Function TakeText() As String
    Dim text As String, i As Long
    For i = 1 To TakeNumber()
        text = text & Chr(TakeNumber())
    Next
    TakeText = text
End Function

Function TakeCell() As Object
    Dim sheet As Long, column As Long, row As Long
    sheet = TakeNumber() : column = TakeNumber() : row = TakeNumber()
    TakeCell = book.Sheets.getByIndex(sheet).getCellByPosition(column, row)
End Function

Function TakeCells() As Variant
    Dim last As Long, i As Long
    last = TakeNumber() - 1
    Dim cells(last) As Variant
    For i = 0 To last
        cells(i) = TakeCell()
    Next
    TakeCells = cells
End Function

Sub AddNumber(ByVal number As Double)
    reply(replyLength) = number
    replyLength = replyLength + 1
End Sub

Sub AddText(ByVal text As String)
    Dim i As Long
    text = Left(text, LONGEST_TEXT)
    AddNumber Len(text)
    For i = 1 To Len(text)
        AddNumber Asc(Mid(text, i, 1))
    Next
End Sub

Sub AddTexts(texts As Variant)
    Dim text As Variant
    For Each text In texts
        AddText text
    Next
End Sub

' Closing the file after each reply lets the judge time every case.
Sub Send(ByVal status As Double)
    Dim file As Integer, number As Double, i As Long
    file = FreeFile
    Open mailbox & "/replies" For Binary As #file
    Seek #file, LOF(file) + 1
    Put #file, , status
    number = replyLength
    Put #file, , number
    For i = 0 To replyLength - 1
        number = reply(i)
        Put #file, , number
    Next
    Close #file
    replyLength = 0
End Sub
