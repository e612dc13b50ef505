using System.IO.Compression;
using NumSharp;
using NumSharp.IO;

namespace FdDas.Files;

/// <summary>Writes .npz without pickles and with a fixed date, so that the same data give the same bytes.</summary>
internal static class NumpyWriter
{
    public static void Write(Stream stream, Stored.Group variables)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var (name, value) in variables.Members)
        {
            var member = archive.CreateEntry(name + ".npy", CompressionLevel.NoCompression);
            member.LastWriteTime = new DateTimeOffset(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);
            using var content = member.Open();
            using var array = ToArray(value);
            NpyFormat.WriteArray(content, array, null, false);
        }
    }

    private static NDArray ToArray(Stored value) =>
        value switch
        {
            Stored.Numbers { Imaginary: { } imaginary } z => Shaped(np.array(z.Real.Zip(imaginary, (re, im) => new Complex(re, im)).ToArray()), z.Shape),
            Stored.Numbers { IsWhole: true } whole => Shaped(np.array(whole.Real.Select(number => (long)number).ToArray()), whole.Shape),
            Stored.Numbers real => Shaped(np.array(real.Real), real.Shape),
            Stored.Text => Shaped(np.array(FlatVariables.Texts(value)), []),
            _ => np.array(FlatVariables.Texts(value)),
        };

    private static NDArray Shaped(NDArray flat, int[] shape) => flat.reshape(shape.Select(length => (long)length).ToArray());
}
