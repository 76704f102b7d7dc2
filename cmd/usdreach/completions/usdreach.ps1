# Completion for usdreach. Load it with: usdreach completion powershell | Out-String | Invoke-Expression
Register-ArgumentCompleter -Native -CommandName usdreach, usdreach.exe -ScriptBlock {
    param($current, $command, $cursor)
    $typed = @($command.CommandElements | Select-Object -Skip 1 |
        Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { $_.Extent.Text })
    # Flags are offered only once a dash is typed. With no result, PowerShell offers files.
    & usdreach completion --words '--' @typed 2>$null |
        Where-Object { $_.StartsWith($current) -and (-not $_.StartsWith('-') -or $current.StartsWith('-')) } |
        ForEach-Object { [System.Management.Automation.CompletionResult]::new($_, $_, 'ParameterValue', $_) }
}
