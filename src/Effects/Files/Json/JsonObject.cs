using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace FdDas.Files;

/// <summary>A JSON object whose keys have been checked. Case, spaces, hyphens and underscores in a key do not matter.</summary>
internal sealed class JsonObject
{
    private readonly JsonField self;
    private readonly Dictionary<string, JsonField> members = [];

    public JsonObject(JsonField self, string[] keys, bool allowsOthers)
    {
        this.self = self;
        if (self.Value.ValueKind != JsonValueKind.Object)
        {
            self.Expected("an object, { … }, with the keys " + string.Join(", ", keys), unit);
            return;
        }

        var unknown = new List<string>();
        foreach (var property in self.Value.EnumerateObject().TakeWhile(_ => !self.Log.IsFull))
        {
            var name = NameOf(property);
            var key = keys.Contains(name) ? name : System.Array.Find(keys, known => Plain(known) == Plain(name));
            var spelt = $"{self.Spelt}.{Spelling.Excerpt(name)}";
            if (key is null)
                unknown.Add(name);
            else if (!members.TryAdd(key, new(property.Value, $"{self.Path}.{key}", spelt, self.Log)))
                self.Log.Add(spelt + " again", spelt, "appears more than once");
            else if (spelt != members[key].Path)
                self.Log.Spell(members[key].Path, spelt);
        }

        foreach (var name in unknown.Where(name => !allowsOthers && name != "$schema").TakeWhile(_ => !self.Log.IsFull))
            Reject(name, keys);
    }

    public JsonField this[string key] => members.GetValueOrDefault(key) ?? new(default, $"{self.Path}.{key}", $"{self.Spelt}.{key}", self.Log);

    /// <summary>Reads <paramref name="stem"/>W or <paramref name="stem"/>Dbm; the reader is given the way to turn a field into watts.</summary>
    public T Power<T>(string stem, Func<JsonField, Func<JsonField, Watts>, T> read)
    {
        var (watts, dbm) = (this[stem + "W"], this[stem + "Dbm"]);
        if (dbm.IsAbsent)
        {
            if (self.Log.IsBroken(dbm.Path))
                self.Log.Silence(watts.Path);
            return read(watts, field => new(field.Number()));
        }

        if (!watts.IsAbsent)
            dbm.Fail($"and {stem}W are both given; keep one", unit);
        self.Log.Spell(watts.Path, dbm.Spelt);
        return read(dbm with { Path = watts.Path }, field => new Dbm(field.Number()).ToWatts());
    }

    public Watts Power(string stem) => Power(stem, (field, toWatts) => toWatts(field));

    /// <summary>What all spellings of a key have in common.</summary>
    public static string Plain(string key) =>
        string.Concat(key.Where(c => c is not ('_' or '-') && !char.IsWhiteSpace(c))).ToLowerInvariant();

    private static string NameOf(JsonProperty property)
    {
        try
        {
            return property.Name;
        }
        catch (InvalidOperationException)
        {
            return Encoding.UTF8.GetString(JsonMarshal.GetRawUtf8PropertyName(property)); // Not valid Unicode.
        }
    }

    /// <summary>A misspelt key is one fault: the key that it stands for is not also reported as missing.</summary>
    private void Reject(string name, string[] keys)
    {
        var spelt = $"{self.Spelt}.{Spelling.Excerpt(name)}";
        self.Log.Add(spelt + " unknown", spelt, $"is not a known key; {Spelling.Hint(name, keys)}");
        if (Spelling.Closest(name, keys) is { } meant && !members.ContainsKey(meant))
            self.Log.Silence($"{self.Path}.{meant}");
    }
}
