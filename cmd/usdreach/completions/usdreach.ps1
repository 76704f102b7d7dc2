# Completion for usdreach. Load it with: usdreach completion powershell | Out-String | Invoke-Expression
Register-ArgumentCompleter -Native -CommandName usdreach, usdreach.exe -ScriptBlock {
    param($word, $command, $cursor)
    $earlier = @($command.CommandElements | Select-Object -Skip 1 |
        Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { $_.Extent.Text })
    # With no result, PowerShell offers files.
    & $command.GetCommandName() completion "--word=$word" '--' @earlier 2>$null | ForEach-Object {
        $choice, $meaning = $_ -split "`t"
        if (-not $meaning) { $meaning = $choice }
        [System.Management.Automation.CompletionResult]::new($choice, $choice, 'ParameterValue', $meaning)
    }
}
