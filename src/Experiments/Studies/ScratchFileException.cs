namespace FdDas.Studies;

/// <summary>A temporary file could not be written. That says nothing of the drop, so it must not fail its row.</summary>
internal sealed class ScratchFileException(string message) : IOException(message);
