using System.Globalization;
using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace NirsLab.Storage.Sessions;

/// <summary>The layout of a session's SQLite file, which docs/architecture.md describes.</summary>
internal static class SessionFile
{
    public const int FormatVersion = 2;

    // Connections are not pooled, since closing the last one folds the write-ahead log back into one whole file.
    public static SqliteConnection Connect(string path, SqliteOpenMode mode)
    {
        var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = path,
                Mode = mode,
                Pooling = false,
            }.ToString()
        );
        connection.Open();
        return connection;
    }

    public static void CreateTables(SqliteConnection connection) =>
        connection.Execute(
            string.Create(
                CultureInfo.InvariantCulture,
                $"""
                PRAGMA user_version = {FormatVersion};
                CREATE TABLE session (
                    header TEXT NOT NULL, state TEXT NOT NULL, ran_seconds REAL NOT NULL, damage TEXT);
                CREATE TABLE blocks (
                    stream INTEGER NOT NULL, first_time REAL NOT NULL, last_time REAL NOT NULL,
                    times BLOB NOT NULL, device_times BLOB, samples BLOB NOT NULL, checksum INTEGER NOT NULL);
                CREATE INDEX blocks_by_time ON blocks (stream, last_time);
                CREATE TABLE overview (
                    stream INTEGER NOT NULL, first_time REAL NOT NULL, last_time REAL NOT NULL,
                    times BLOB NOT NULL, samples BLOB NOT NULL);
                CREATE INDEX overview_by_time ON overview (stream, last_time);
                CREATE TABLE gaps (stream INTEGER NOT NULL, from_time REAL NOT NULL, to_time REAL NOT NULL);
                CREATE TABLE events (id TEXT PRIMARY KEY, onset REAL NOT NULL, body TEXT NOT NULL);
                CREATE TABLE quality (time REAL NOT NULL, body TEXT NOT NULL);
                CREATE TABLE decoded (time REAL NOT NULL, body TEXT NOT NULL);
                CREATE TABLE feedback (time REAL NOT NULL, body TEXT NOT NULL);
                CREATE TABLE decisions (time REAL NOT NULL, score REAL NOT NULL, label TEXT NOT NULL);
                """
            )
        );

    /// <summary>
    /// Returns whether an error is one that reading gives when a row is not as it was written, such as text that is no
    /// longer JSON or a number that has become null.
    /// </summary>
    public static bool IsUnreadableContent(Exception error) =>
        error
            is SqliteException
                or JsonException
                or InvalidOperationException
                or NotSupportedException
                or OverflowException;

    /// <summary>Makes a command whose parameters are named $1, $2 and so on.</summary>
    public static SqliteCommand Command(
        this SqliteConnection connection,
        string sql,
        params ReadOnlySpan<object> values
    )
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        for (var index = 0; index < values.Length; index++)
        {
            command.Parameters.AddWithValue($"${index + 1}", values[index]);
        }

        return command;
    }

    public static void Execute(this SqliteConnection connection, string sql, params ReadOnlySpan<object> values)
    {
        using var command = connection.Command(sql, values);
        command.ExecuteNonQuery();
    }

    public static List<T> Query<T>(
        this SqliteConnection connection,
        string sql,
        Func<SqliteDataReader, T> read,
        params ReadOnlySpan<object> values
    )
    {
        using var command = connection.Command(sql, values);
        using var reader = command.ExecuteReader();
        var rows = new List<T>();
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    }
}
